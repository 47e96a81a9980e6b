"""The corpus as pages: served to a local browser, or written out as a static site."""
