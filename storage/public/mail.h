/* Mail. A `recipient` is a user, or NULL for the operator. */
#ifndef STORAGE_PUBLIC_MAIL_H
#define STORAGE_PUBLIC_MAIL_H

#include "storage/public/status.h"

enum {
    LETTER_SIZE = 256,
    MAILBOX_MAX = 100,
    OPERATORS_MAILBOX_MAX = 1000, /* of which guests may fill half */
    LETTERS_TO_ONE_MAX = 20,      /* from one sender in one mailbox */
    LETTERS_UNREAD_MAX = 200,     /* from one sender in all */
};

typedef struct {
    int64_t id; /* later ones have higher ones */
    char sender[STORED_NAME_MAX + 1];
    char origin[STORED_ADDRESS_SIZE]; /* which tells one guest from another; else empty */
    int64_t sent;
    char text[LETTER_SIZE];
    bool was_read;
} Letter;

typedef struct {
    int all, unread;
} MailCount;

/* STORE_OVER_QUOTA if the mailbox is full, and STORE_TOO_MANY if the sender has sent enough. */
StoreStatus mail_send(Database *database, const char *recipient, const Letter *letter);
StoreStatus mail_count(Database *database, const char *recipient, MailCount *count);

/* The first `count` whose ids come after `after`. */
StoreStatus mail_list(Database *database, const char *recipient, int64_t after, int64_t count,
                      void (*each)(void *context, const Letter *letter), void *context);

/* These two are for the letters with ids up to `last`. */
StoreStatus mail_mark_read(Database *database, const char *recipient, int64_t last);
StoreStatus mail_clear(Database *database, const char *recipient, int64_t last, int *count);

#endif
