# Usage: sh code-block.sh PAGE HEADING
# Prints the first fenced block under a heading of a Markdown page.
awk -v heading="$2" '$0 == heading { found = 1 } found && /^```/ { if (inside++) exit; next } inside' "$1"
