// Users' text, which may be invalid UTF-8 or hold control characters, made safe
// to print.

#ifndef PH_CLI_BASE_ESCAPE_H
#define PH_CLI_BASE_ESCAPE_H

/// A copy, to be freed, with each invalid byte written as \xNN.
char*
cli_valid_utf8(const char* text);

/// The same, with control characters written so too: safe on a terminal.
char*
cli_printable(const char* text);

#endif
