/* tools/common: what the programs share.
 *
 * Start with cli.h, for options and messages, and then filter.h, which is all that a tool in
 * mid-pipe needs to read and write its stream. This header has the exit status of every program. */
#ifndef PUMPD_TOOLS_COMMON_COMMON_H
#define PUMPD_TOOLS_COMMON_COMMON_H

enum status { STATUS_DONE, STATUS_DIFFERENT, STATUS_ERROR };

#endif
