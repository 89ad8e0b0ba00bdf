"""Everything that imports Streamlit or Plotly."""
