from ...errors import FormulaError


def read_latex(text, at, scope):
    raise FormulaError("LaTeX is not read yet", at)


def latex_name(text):
    return None
