"""What all pages share: navigation, the visitor's state, messages, controls, tables and the player."""
