lcdqc_library(lcdqc_specs)
