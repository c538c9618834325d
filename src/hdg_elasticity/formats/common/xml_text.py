"""XML files, however they were saved."""

import re
from xml.etree import ElementTree

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode


def parse_xml(data: bytes, root_tag: str) -> ElementTree.Element:
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", decode(data))  # the encoding that it names is undone
    if f"<{root_tag}" not in text:
        raise InputError(f"the file is not of this format: it has no <{root_tag}> element")
    try:
        return ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"the XML is truncated or damaged ({error})") from None
