"""Workbooks: XLSX, XLSB, XLS and ODS.

python-calamine reads the values (``values.py``). It gives an error such as #DIV/0! as an empty cell, says nothing of
hidden rows or of formulas that were never calculated, and takes memory for every cell up to the farthest. So a module
for each format first goes through the file and finds those things (``survey.py``).
"""
