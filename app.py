"""The app's entry point: streamlit run app.py"""

from netflow.ui import navigation

navigation.run()
