"""The app's entry point: streamlit run app.py

Streamlit imports this file once, for the web server in `app`, and then runs it as the main script for each visitor.
"""

import streamlit as st

from netflow.ui.shell import navigation, offline, server

if __name__ == "__main__":
    navigation.run()
else:
    offline.forbid_address_lookups()
    app = st.App(__file__, lifespan=server.lifespan, middleware=server.MIDDLEWARE)
