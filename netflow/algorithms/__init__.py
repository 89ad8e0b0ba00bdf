"""The papers' methods: exact, readable, and able to record their steps."""
