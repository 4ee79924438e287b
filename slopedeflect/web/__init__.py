"""The web page. `building.py` writes the site; in the browser, the code in `page/` puts its questions to `desk.py`."""
