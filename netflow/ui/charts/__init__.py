"""Plotly figures. One module for each page; ``frame`` has what they share."""
