from netflow.ui.shell import controls, navigation, state
from netflow.ui.views.exercises import page

navigation.enter()

workspace = state.current()
with controls.header("Exercises"):
    exercise = page.choose(workspace)
revealed = page.actions(exercise)
page.question(workspace, exercise)
if revealed:
    page.answer(workspace, exercise)
