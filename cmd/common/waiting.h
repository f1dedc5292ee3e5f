/* How idle threads wait. */
#ifndef CMD_WAITING_H
#define CMD_WAITING_H

/* Makes them sleep soon, unless the user has set OpenMP's own variables for that. */
void wait_without_spinning(void);

#endif
