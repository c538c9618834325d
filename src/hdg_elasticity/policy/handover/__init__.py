"""What is handed over after a solve: the marks on its pictures, and its page."""
