#include "server/session/whoami.h"

#include <time.h>

RecordFile whoami_make(const FileJob *job, StoredFile *file)
{
    enum {
        FIRST_YEAR = 1900
    };
    struct tm now;
    localtime_r(&job->time, &now);
    const Record record = {job->asker.name,
                           {FIRST_YEAR + now.tm_year, now.tm_mon + 1, now.tm_mday, now.tm_hour,
                            now.tm_min, now.tm_sec}};
    RecordFile contents;
    dialect_write_record(job->dialect, &record, &contents);
    *file = (StoredFile){WHOAMI_ID,
                         "$",
                         WHOAMI_NAME,
                         .type = contents.type,
                         .size = (int64_t)contents.length,
                         .modified = job->time};
    TEXT_COPY(file->dialect, dialect_name(job->dialect));
    return contents;
}
