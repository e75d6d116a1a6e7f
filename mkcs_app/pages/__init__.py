"""All of each page's Python, a folder a page. No page imports another."""
