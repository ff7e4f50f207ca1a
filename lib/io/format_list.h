/* The list of formats. It includes nothing, so that the reader's options can name them. */
#ifndef DC_IO_FORMAT_LIST_H
#define DC_IO_FORMAT_LIST_H

/* One line registers a format: its format_id, its name, its problem as a note calls it, its
   detect_fn and its read_fn. One that only detection.c can tell has detect_never. */
#define FORMATS(FORMAT)                                                                            \
    FORMAT(ORLIB_UNCAP, "orlib-uncap", "plant location", detect_orlib_uncap, read_orlib_uncap)     \
    FORMAT(UFLLIB, "ufllib", "plant location by sites", detect_ufllib, read_ufllib)                \
    FORMAT(ORLIB_PMED, "orlib-pmed", "a p-median problem", detect_orlib_pmed, read_orlib_pmed)     \
    FORMAT(ORLIB_SCP, "orlib-scp", "a set cover by rows", detect_orlib_scp, read_orlib_scp)        \
    FORMAT(ORLIB_SPP, "orlib-spp", "a set partition", detect_orlib_spp, read_orlib_spp)            \
    FORMAT(ORLIB_RAIL, "orlib-rail", "a set cover by columns", detect_never, read_orlib_rail)      \
    FORMAT(STEINER, "steiner", "a set cover of triples", detect_never, read_steiner)               \
    FORMAT(CSV, "csv", "a table", detect_csv, read_csv)                                            \
    FORMAT(COVARIANCE, "covariance", "a covariance matrix", detect_covariance, read_covariance)    \
    FORMAT(QAPLIB, "qaplib", "a quadratic assignment", detect_qaplib, read_qaplib)                 \
    FORMAT(QMST, "qmst", "a quadratic spanning tree", detect_qmst, read_qmst)                      \
    FORMAT(RUDY, "rudy", "a max-cut", detect_rudy, read_rudy)                                      \
    FORMAT(QUBO, "qubo", "a QUBO to minimise", detect_qubo, read_qubo)                             \
    FORMAT(ORLIB_QUBO, "orlib-qubo", "a QUBO to maximise", detect_orlib_qubo, read_orlib_qubo)     \
    FORMAT(TSPLIB, "tsplib", "a tour", detect_tsplib, read_tsplib)                                 \
    FORMAT(XLSX, "xlsx", "a workbook", detect_never, read_csv)                                     \
    FORMAT(GEOJSON, "geojson", "features of a map", detect_never, read_csv)                        \
    FORMAT(ORLIB_CAP, "orlib-cap", "capacitated plant location", detect_never, read_orlib_cap)     \
    FORMAT(HOLMBERG, "holmberg", "single-source plant location", detect_never, read_holmberg)      \
    FORMAT(PLC, "plc", "plant location with unit costs", detect_never, read_plc)                   \
    FORMAT(PMEDCAP, "pmedcap", "a capacitated p-median problem", detect_pmedcap, read_pmedcap)

#endif
