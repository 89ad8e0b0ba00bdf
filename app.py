"""The app's entry point: streamlit run app.py"""

from netflow.ui.shell import navigation

navigation.run()
