"""One HTML file that needs no network: of a solve, or of the faces of a part.

Python writes all text, through the templates in assets/. The scripts there only draw, with Plotly.
Plotly reads tags in its own labels, so a user's name is escaped before it goes into one.
"""
