def is_not_a_preview(download):
    """A Chromium without a PDF viewer downloads what a page's frame would show."""
    return "/preview/" not in download.url
