"""Each kernel of the browser site runs this as it starts. It leaves no name in the notebook."""

__import__("browser_hooks").install()
