/* Accounts, files and workspaces, in one SQLite file.
 *
 * The functions that take a Database wait for the disk. In a running program they are called only
 * from a Job, on the store's own thread, where each job is all or nothing. Those that are said to
 * go in pieces return STORE_MORE, for the job to pass on, until they have finished. */
#ifndef STORAGE_STORAGE_H
#define STORAGE_STORAGE_H

#include "storage/public/accounts.h"
#include "storage/public/bans.h"
#include "storage/public/collections.h"
#include "storage/public/database.h"
#include "storage/public/files.h"
#include "storage/public/jobs.h"
#include "storage/public/locks.h"
#include "storage/public/mail.h"
#include "storage/public/versions.h"
#include "storage/public/workspaces.h"

#endif
