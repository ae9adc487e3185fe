"""The procedures that this laboratory can use."""


def procedure_choices() -> list[tuple[str, str]]:
    """Slug and label of each procedure, for forms and authorisations."""
    return [("jjf-1366", "JJF 1366—2012 温度数据采集仪校准规范")]
