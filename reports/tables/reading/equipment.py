"""A list of the bench's instruments, whose gains, powers and accuracies are not the product's."""

from reports.tables.reading.grid import Block
from reports.tables.roles import GAIN_ROLES, POWER_ROLES

_EQUIPMENT = (
    r"equipment(?! under)|instruments?|(?:mess)?gerät\w*|appareils?"
    r"|\w*(?:[仪儀]器|设备|設備|機器|장비)\w*"
)
_OF_AN_INSTRUMENT = (
    r"cal|calibrat\w+|due|serial|s / n|asset|model|kalibr\w+|\w*(?:校[准準]|型[号號]|교정)\w*"
)


def lists_equipment(block: Block) -> bool:
    meanings = [each.meaning for each in block.fields if each.heading]
    return (
        len(meanings) > 2
        and any(each.says(_EQUIPMENT) for each in meanings)
        and any(each.says(_OF_AN_INSTRUMENT) for each in meanings)
        and not any(each.role in ("tolerance", *POWER_ROLES, *GAIN_ROLES) for each in meanings)
        and not any(each.wording.unit for each in meanings if not each.role)
    )
