import streamlit as st

from netflow.ui.shell import controls, navigation
from netflow.ui.views import home

navigation.enter()

controls.header("netflow")
st.write("See network flow algorithms work, and turn a supply-chain spreadsheet into an answer that is checked.")
home.doors()
home.gallery()
