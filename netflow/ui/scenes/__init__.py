"""Turns networks, answers and recorded runs into scenes for the canvas. No module here needs Streamlit."""
