"""Every error and warning that netflow raises on purpose. Their text is written for the user."""

from collections.abc import Sequence

from netflow.model.messages import as_message

MOST_FAULTS_SHOWN = 50


class NetflowError(Exception):
    """The base class of every error that netflow raises on purpose.

    See Also
    --------
    InputError : The input can't be used.
    SolverError : The input is sound, but no answer was reached.

    Notes
    -----
    An infeasible or unbounded problem is no error. It is a result with that ``status``.

    Examples
    --------
    >>> import netflow
    >>> try:
    ...     netflow.read("missing.csv")
    ... except netflow.NetflowError as error:
    ...     print(error)
    missing.csv: There is no such file. Check the name and the folder.
    """


class NetflowWarning(UserWarning):
    """Warns that an answer rests on a guess about the input. The same text is in the result's ``notices``.

    Examples
    --------
    >>> import warnings
    >>> import netflow
    >>> network = netflow.read(netflow.formats.Upload("arcs.csv", b"from,to,capacity\\na,b,-1\\nb,c,4"))
    >>> with warnings.catch_warnings(record=True, action="always", category=netflow.NetflowWarning) as caught:
    ...     result = netflow.solve(network)
    >>> print(caught[0].message)
    arcs.csv, row 2, column "capacity": -1 was read as no bound.
    """


class InputError(NetflowError, ValueError):
    """The files, the network or the options can't be used as they are.

    Parameters
    ----------
    *faults : str
        Each thing that is wrong, with its remedy.

    Attributes
    ----------
    faults : tuple
        Every cause, where the error's text stops at 50. Each is a string with the attributes ``message``,
        ``file``, ``row`` (the file's first line is 1) and ``column``. The last three may be None.

    Examples
    --------
    >>> import netflow
    >>> try:
    ...     netflow.read(netflow.formats.Upload("arcs.csv", b"from,to,capacity\\na,b,5\\nb,c,lots"))
    ... except netflow.InputError as error:
    ...     print([(fault.file, fault.row, fault.column) for fault in error.faults])
    [('arcs.csv', 3, 'capacity')]
    """

    def __init__(self, *faults: str) -> None:
        self.faults = tuple(map(as_message, faults))
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return first_lines(self.faults)


class LimitError(InputError):
    """The input is past one of the documented limits, and was refused before the work began.

    Examples
    --------
    >>> import netflow
    >>> try:
    ...     netflow.read(netflow.formats.Upload("huge.min", b"p min 2 900000000"))
    ... except netflow.LimitError as error:
    ...     print(error.faults[0].file)
    huge.min
    """


class SolverError(NetflowError):
    """No answer could be found and verified. netflow never returns an answer that failed its check.

    Examples
    --------
    >>> import netflow
    >>> network = netflow.Network.build([netflow.Arc("a", "b", capacity=4)])
    >>> try:
    ...     netflow.solve(network, method="network-simplex", time_limit=1e-9)
    ... except netflow.SolverError as error:
    ...     print(type(error).__name__)
    TimeLimitError
    """


class TimeLimitError(SolverError):
    """The ``time_limit`` ran out before there was a verified answer.

    Examples
    --------
    >>> import netflow
    >>> network = netflow.Network.build([netflow.Arc("a", "b", capacity=4)])
    >>> try:
    ...     result = netflow.solve(network, method="network-simplex", time_limit=1e-9)
    ... except netflow.TimeLimitError:
    ...     result = netflow.solve(network, time_limit=60)
    >>> result.objective
    4
    """


def first_lines(faults: Sequence[str], most: int = MOST_FAULTS_SHOWN) -> str:
    """The first faults, each on a line, and a count of the rest."""
    return "\n".join([*faults[:most], *([f"... and {len(faults) - most:,} more."] if faults[most:] else [])])
