"""τ as it is typed, in a case file or after --tau."""

import yaml

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.case.yaml_entries import Entry, parse_yaml
from hdg_elasticity.local.stabilisation import SYMBOLS, Tau, stabilisation


def read_tau(entry: Entry) -> Tau:
    tau: Tau
    if isinstance(entry.node, yaml.MappingNode):
        tau = {key: own.number_or_expression(SYMBOLS) for key, own in entry.mapping().items()}
    elif entry.word() == "christoffel":
        tau = "christoffel"
    else:
        tau = entry.number_or_expression(SYMBOLS)
    with entry.blamed():
        return stabilisation(tau).given


def tau_of_flag(text: str) -> Tau:
    try:
        return float(text)
    except ValueError:
        if not text.lstrip().startswith("{"):
            return text
    try:
        return read_tau(parse_yaml(text))
    except InputError as error:
        raise InputError(f"--tau: {str(error).removeprefix('line 1').lstrip(':, ')}") from None
