/* Tuning of glibc's allocator. Page faults would otherwise cost as much as the linear stages. */
#ifndef CMD_HEAP_H
#define CMD_HEAP_H

/* Keeps freed memory for the next shape, rather than handing it back. */
void heap_keep(void);
/* Asks for huge pages for what this thread allocates next. It is worth it for large input only. */
void heap_widen(void);

#endif
