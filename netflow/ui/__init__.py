"""The app, and the only part of netflow that imports Streamlit or Plotly."""
