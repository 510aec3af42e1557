"""How an interactive picture on docs/explore.md gets its script and its numbers."""

import json
from pathlib import Path

PAGE = "docs/explore"


def add_widget(app, name, variable, compute):
    """Have the page load static/NAME.js, which finds the result of `compute()` in `variable`."""

    def write_data(app):
        # A script, since a file:// page may not fetch JSON.
        data = json.dumps(compute(), separators=(",", ":"))
        path = Path(app.outdir, "_static", f"{name}-data.js")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"const {variable} = {data};\n", encoding="utf-8")

    def add_scripts(app, page, template, context, tree):
        if page == PAGE:
            app.add_js_file(f"{name}-data.js", loading_method="defer")
            app.add_js_file(f"{name}.js", loading_method="defer")

    app.connect("builder-inited", write_data)
    app.connect("html-page-context", add_scripts)
