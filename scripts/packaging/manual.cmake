# Writes the manual page OUTPUT, and OUTPUT.gz, from what PROGRAM prints for --help, so the two always agree.
execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\\" "\\e" help "${help}")
string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" help "${help}")
string(REPLACE "-" "\\-" help "${help}")
string(REPLACE "'" "\\(aq" help "${help}")

# The first paragraph gives the usage.
string(FIND "${help}" "\n\n" end)
string(SUBSTRING "${help}" 0 ${end} SYNOPSIS)
string(SUBSTRING "${help}" ${end} -1 text)
string(REPLACE "Usage: " "" SYNOPSIS "${SYNOPSIS}")
string(REGEX REPLACE "\n +" "\n.br\n" SYNOPSIS "${SYNOPSIS}")

# An indented line that starts with a dash is an option, its value if it has one, and its text.
string(REGEX REPLACE "\n +(\\\\-[^ \n]*( [A-Z][A-Z]+)?) +" "\n.TP\n.B \\1\n" text "${text}")
string(REGEX REPLACE "\n +" "\n" text "${text}")
string(REPLACE "\n\nOptions" "\n.SH OPTIONS\nOptions" text "${text}")
string(REGEX REPLACE "\n+Exit status: " "\n.SH EXIT STATUS\n" text "${text}")
string(STRIP "${text}" text)
string(REPLACE "\n\n" "\n.PP\n" DESCRIPTION "${text}")

file(READ ${CMAKE_CURRENT_LIST_DIR}/ai-check.1.in page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE ${OUTPUT} "${page}")
execute_process(COMMAND gzip -9 --no-name INPUT_FILE ${OUTPUT} OUTPUT_FILE ${OUTPUT}.gz
                COMMAND_ERROR_IS_FATAL ANY)
