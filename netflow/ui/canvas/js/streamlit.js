/** Streamlit's entry point. */
export default function mount() {}
