/* Notes that many shapes may get. Each is given for a few shapes, and after that it is counted. One
 * thread at a time calls these. */
#ifndef CMD_NOTES_H
#define CMD_NOTES_H

#include "output.h"

/* Notes with the same `topic` count as one. It completes the sentence "in all, 9 shapes ...". If it
 * is null, only notes with the same words count as one. */
void note_about(const poly_item *item, const char *topic, const char *format, ...) PRINTF(3, 4);

/* Says why two options have no effect on this item, for each that was given. `second` may be null.
 */
void note_idle_options(const poly_item *item, const char *first, const char *second,
                       const char *why);

/* At the end of a run: gives the counts of the notes that were left out. */
void notes_finish(void);

#endif
