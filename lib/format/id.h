/* Ids as they stand in records: UTF-8, with blanks, controls, # and % written as %XX. */
#ifndef POLY_FORMAT_ID_H
#define POLY_FORMAT_ID_H

#include "base/text.h"

enum { POLY_MAX_ID = 4096 };

/* Replaces `id` by the trimmed and escaped text. Bytes that are not UTF-8 are read as
 * Windows-1252, and then it returns false. */
bool poly_id_escape(poly_text *id, const char *text, size_t length);
/* The same, but it adds to `id`, and has no limit on the length. */
bool poly_add_escaped(poly_text *id, const char *text, size_t length);
/* Adds text as it would be after escaping and unescaping: trimmed, and in UTF-8. */
void poly_add_plain(poly_text *out, const char *text);
/* Adds a message as UTF-8. A letter that was cut in two, where the message shortens a name, is left
 * out. Any other byte that is not UTF-8 is read as Windows-1252. */
void poly_add_message(poly_text *out, const char *text);
/* Adds the text that an id stands for, as UTF-8. */
void poly_id_unescape(poly_text *out, const char *id, size_t length);

#endif
