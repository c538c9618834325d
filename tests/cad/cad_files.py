OCC = 'SetFactory("OpenCASCADE");\n'


def script(folder, text):
    (folder / "part.geo").write_text(OCC + text, encoding="utf-8")  # with no end of line
    return folder / "part.geo"
