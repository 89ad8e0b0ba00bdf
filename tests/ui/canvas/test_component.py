import sys

import pytest
from playwright.sync_api import expect

from tests.server import ROOT, running_app
from tests.ui.canvas.driver import Player

APP = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
import streamlit as st
from netflow.ui.canvas.component import show
from tests.ui.canvas import scenes

st.set_page_config(layout="wide")
st.session_state.runs = st.session_state.get("runs", 0) + 1
reporting = st.sidebar.checkbox("Report")
other = st.sidebar.checkbox("Other scene")
scene = scenes.refinery() if other else scenes.pivots()
report = show(scene, key="canvas", start=scene.frame_count - 1 if other else 0, report_clicks=reporting)
st.sidebar.text(f"run {{st.session_state.runs}} {{report}}")
"""


@pytest.mark.browser
def test_a_rerun_keeps_the_player_and_reports_only_when_asked(page, tmp_path):
    script = tmp_path / "canvas_app.py"
    script.write_text(APP, encoding="utf-8")
    command = (sys.executable, "-m", "streamlit", "run", script, "--server.headless", "true", "--server.port")
    with running_app(command) as address:
        page.goto(address)
        player = Player(page)
        said = page.get_by_test_id("stText")
        assert player.root.bounding_box()["height"] == 540
        player.press("Next step")
        player.click("node", 2)
        page.keyboard.press("r")  # Streamlit's key for a rerun
        player.press("Zoom in")
        page.get_by_text("Report", exact=True).click()
        expect(said).to_have_text("run 2 None")
        assert (player.step, player.zoom) == (1, 1.5)

        player.press("Next step")
        player.click("arc", 8)
        expect(said).to_contain_text("Click(kind='arc', index=8, step=2)")

        page.emulate_media(color_scheme="dark")
        expect(player.root).to_have_attribute("data-theme", "dark")
        assert (player.step, player.zoom) == (2, 1.5)

        page.get_by_text("Other scene").click()
        expect(player.root.locator(".sentence")).to_have_text("Corner 2.")
        expect(said).to_contain_text("None")
        assert page.locator(".netflow").count() == 1
