"""``help()`` on each public name describes its parameters and shows an example."""

import doctest
import inspect
import re

import pytest

import netflow

every_name = pytest.mark.parametrize("name", netflow.__all__)


def own_docstring(name):
    """Unlike ``inspect.getdoc``, it does not fall back on a base class."""
    return inspect.cleandoc(getattr(netflow, name).__doc__ or "")


def parameters(name):
    """Only netflow makes a Result, and an inherited constructor is described by its base class."""
    public = getattr(netflow, name)
    if public is netflow.Result or (inspect.isclass(public) and "__init__" not in vars(public)):
        return []
    return [parameter for parameter in inspect.signature(public).parameters if not parameter.startswith("_")]


@every_name
def test_the_docstring_names_every_parameter(name):
    headings = re.findall(r"^([\w*, ]+?)(?: :.*)?$", own_docstring(name), re.MULTILINE)
    described = re.findall(r"\w+", " ".join(headings))
    assert [parameter for parameter in parameters(name) if parameter not in described] == []


@every_name
def test_the_docstring_has_an_example(name):
    """test_architecture.py runs the examples."""
    assert doctest.DocTestParser().get_examples(own_docstring(name))


@pytest.mark.parametrize("name", [name for name in netflow.__all__ if inspect.isfunction(getattr(netflow, name))])
def test_a_function_says_what_it_returns(name):
    returns_nothing = inspect.signature(getattr(netflow, name)).return_annotation in (None, "None")
    assert returns_nothing or "\nReturns\n-------\n" in own_docstring(name)
