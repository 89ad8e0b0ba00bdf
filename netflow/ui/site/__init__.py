"""The static course: lessons that play from a folder or any web host, with no server of ours."""
