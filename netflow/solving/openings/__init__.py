"""Open-or-closed choices: fixed costs, single sources and a limit on open sites.

HiGHS makes the choices, in a mixed-integer program. They are then fixed, which leaves a linear problem, and that is
solved and proved like any other. So nothing can leak through a site that is a millionth open.
"""
