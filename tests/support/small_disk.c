#include "tests/support/small_disk.h"

#include <string.h>

#include "interp/program_reader.h"
#include "tests/support/require.h"

typedef struct {
    SmallDisk *disk;
    const Dialect *dialect;
    FileRequest request;
    SmallFile *file;
    FileReply reply;
    ProgramText program;
    uint8_t page[FILE_PAGE_SIZE];
    FileEntry entries[SMALL_DISK_FILES];
} Service;

static SmallFile *find(SmallDisk *disk, const FileRequest *request)
{
    const bool by_id = request->id != 0;
    for (SmallFile *file = disk->files; file < disk->files + SMALL_DISK_FILES; file++) {
        if (file->id != 0 &&
            (by_id ? file->id == request->id : strcmp(file->entry.name, request->name) == 0))
            return file;
    }
    return NULL;
}

static FileStatus resize(SmallFile *file, size_t size)
{
    if (size > SMALL_DISK_FILE_MAX)
        return FILE_OVER_QUOTA;
    uint8_t *bytes = realloc(file->bytes, size + 1);
    REQUIRE(bytes != NULL);
    if (size > file->entry.size)
        memset(bytes + file->entry.size, 0, size - file->entry.size);
    file->bytes = bytes;
    file->entry.size = (uint32_t)size;
    return FILE_OK;
}

static FileStatus destroy(SmallFile *file)
{
    if (file->is_open)
        return FILE_IN_USE;
    free(file->bytes);
    *file = (SmallFile){0};
    return FILE_OK;
}

/* Makes the file, in place of any that has its name. */
static FileStatus put(Service *service, int type, size_t size)
{
    const char *name = service->request.name;
    if (name[0] == '$' || name[0] == '*')
        return FILE_READ_ONLY;
    if (name[0] == '\0' || strchr(name, ' ') != NULL)
        return FILE_BAD_NAME;
    if (size > SMALL_DISK_FILE_MAX)
        return FILE_OVER_QUOTA;
    if (service->file != NULL && destroy(service->file) != FILE_OK)
        return FILE_IN_USE;
    for (size_t i = 0; i < SMALL_DISK_FILES; i++) {
        SmallFile *file = &service->disk->files[i];
        if (file->id != 0)
            continue;
        *file = (SmallFile){++service->disk->last_id, {.type = type}};
        memcpy(file->entry.name, name, sizeof file->entry.name);
        snprintf(file->entry.dialect, sizeof file->entry.dialect, "%s",
                 dialect_name(service->dialect));
        service->file = file;
        return resize(file, size);
    }
    return FILE_OVER_QUOTA;
}

static FileStatus serve_open(Service *service)
{
    const FileRequest *request = &service->request;
    if (service->file == NULL || request->replaces) {
        const FileStatus status = put(service, request->type, request->size);
        if (status != FILE_OK)
            return status;
    }
    const int type = service->file->entry.type;
    const bool reads_program = type == FILE_TYPE_PROGRAM && request->type == FILE_TYPE_TEXT &&
                               request->existence == FILE_MUST_EXIST;
    if (request->checks_type && type != request->type && !reads_program)
        return FILE_WRONG_TYPE;
    if (service->file->is_open && service->file->is_updated != request->updates)
        return FILE_IN_USE;
    service->file->is_open = true;
    service->file->is_updated = request->updates;
    return FILE_OK;
}

static FileStatus serve_save(Service *service)
{
    const FileRequest *request = &service->request;
    const int type = service->file != NULL ? service->file->entry.type : FILE_TYPE_PROGRAM;
    if (type != FILE_TYPE_PROGRAM && !(request->on_tape && type == FILE_TYPE_TEXT))
        return FILE_WRONG_TYPE;
    const FileStatus status = put(service, FILE_TYPE_PROGRAM, request->length);
    if (status == FILE_OK && request->length > 0)
        memcpy(service->file->bytes, request->data, request->length);
    return status;
}

static FileStatus serve_load(Service *service)
{
    const SmallFile *file = service->file;
    service->reply.data = file->bytes;
    service->reply.length = file->entry.size;
    if (file->entry.type != FILE_TYPE_TEXT)
        return file->entry.type == FILE_TYPE_PROGRAM ? FILE_OK : FILE_WRONG_TYPE;
    if (!program_read(service->dialect, file->bytes, file->entry.size, &service->program))
        return FILE_NOT_A_PROGRAM;
    service->reply.data = service->program.text;
    service->reply.length = service->program.length;
    return FILE_OK;
}

/* How many of the page's bytes lie within the file. */
static size_t page_length(const SmallFile *file, uint32_t number)
{
    const size_t start = (size_t)number * FILE_PAGE_SIZE;
    const size_t left = start < file->entry.size ? file->entry.size - start : 0;
    return left < FILE_PAGE_SIZE ? left : FILE_PAGE_SIZE;
}

static FileStatus serve_read(Service *service)
{
    const uint32_t number = service->request.page;
    const size_t length = page_length(service->file, number);
    if (length > 0)
        memcpy(service->page, service->file->bytes + (size_t)number * FILE_PAGE_SIZE, length);
    service->reply.data = service->page;
    service->reply.length = FILE_PAGE_SIZE;
    return FILE_OK;
}

static FileStatus serve_write(const FileRequest *request, SmallFile *file)
{
    REQUIRE(request->page_count <= FILE_PAGES_MAX && request->size <= FILE_SIZE_MAX);
    const FileStatus status = resize(file, request->size);
    for (size_t i = 0; status == FILE_OK && i < request->page_count; i++) {
        const FilePage *page = &request->pages[i];
        const size_t length = page_length(file, page->number);
        if (length > 0)
            memcpy(file->bytes + (size_t)page->number * FILE_PAGE_SIZE, page->bytes, length);
    }
    return status;
}

/* Nothing is ever locked. */
static FileStatus serve_blocks(Service *service, SmallFile *file)
{
    const FileRequest *request = &service->request;
    const size_t start = (size_t)request->block * FILE_BLOCK_SIZE;
    REQUIRE(request->length > 0);
    if (!file->is_open || !file->is_updated)
        return FILE_IN_USE;
    resize(file, (size_t)file_blocks_in(file->entry.size) * FILE_BLOCK_SIZE);
    const size_t left = start < file->entry.size ? file->entry.size - start : 0;
    if (request->operation == FILE_GET) {
        service->reply.length = request->length < left ? request->length : left;
        service->reply.data = left > 0 ? file->bytes + start : NULL;
    } else if (request->length <= left) {
        memcpy(file->bytes + start, request->data, request->length);
    } else {
        return FILE_READ_ONLY;
    }
    return FILE_OK;
}

static FileStatus serve_rename(Service *service, SmallFile *file)
{
    FileRequest other = {0};
    memcpy(other.name, service->request.new_name, sizeof other.name);
    if (find(service->disk, &other) != NULL)
        return FILE_EXISTS;
    if (strlen(other.name) >= sizeof file->entry.name)
        return FILE_BAD_NAME;
    memcpy(file->entry.name, other.name, sizeof file->entry.name);
    return FILE_OK;
}

static FileStatus serve_list(Service *service)
{
    size_t count = 0;
    for (size_t i = 0; i < SMALL_DISK_FILES && service->request.name[0] == '\0'; i++) {
        if (service->disk->files[i].id != 0)
            service->entries[count++] = service->disk->files[i].entry;
    }
    service->reply.data = service->entries;
    service->reply.length = count * sizeof(FileEntry);
    return FILE_OK;
}

static FileStatus serve_existing(Service *service, SmallFile *file)
{
    const FileRequest *request = &service->request;
    switch (request->operation) {
    case FILE_DESTROY:
        return request->checks_type && file->entry.type != request->type ? FILE_MISSING
                                                                         : destroy(file);
    case FILE_CLAIM:
        return file->is_open && !file->is_updated ? FILE_OK : FILE_IN_USE;
    case FILE_READ:
        return file->is_open ? serve_read(service) : FILE_IN_USE;
    case FILE_WRITE:
        return file->is_open ? serve_write(request, file) : FILE_IN_USE;
    case FILE_GET:
    case FILE_PUT:
        return serve_blocks(service, file);
    case FILE_RENAME:
        return serve_rename(service, file);
    case FILE_CLOSE:
        file->is_open = false;
        return request->remove ? destroy(file) : FILE_OK;
    case FILE_LOAD:
        return serve_load(service);
    default:
        return FILE_OK;
    }
}

static FileStatus serve(Service *service)
{
    const FileRequest *request = &service->request;
    const FileOperation operation = request->operation;
    SmallFile *file = service->file;
    if (operation == FILE_LIST)
        return serve_list(service);
    if (operation == FILE_CREATE)
        return file != NULL ? FILE_EXISTS : put(service, request->type, request->size);
    if (operation != FILE_OPEN && operation != FILE_SAVE)
        return file != NULL ? serve_existing(service, file) : FILE_MISSING;
    if (request->existence == (file != NULL ? FILE_MUST_BE_NEW : FILE_MUST_EXIST))
        return file != NULL ? FILE_EXISTS : FILE_MISSING;
    return operation == FILE_OPEN ? serve_open(service) : serve_save(service);
}

void small_disk_serve(SmallDisk *disk, Basic *basic)
{
    Service service = {disk, basic_dialect(basic), *basic_file_request(basic)};
    FileRequest *request = &service.request;
    REQUIRE(memchr(request->name, '\0', sizeof request->name) != NULL);
    if (request->on_tape)
        snprintf(request->name, sizeof request->name, "TAPE");
    service.file = find(disk, request);

    const bool fails = disk->fails_in > 0 && --disk->fails_in == 0;
    FileReply *reply = &service.reply;
    const FileStatus status = fails ? FILE_DISK_FAILED : serve(&service);
    if (status != FILE_OK) {
        *reply = (FileReply){status, "The disk refused."};
    } else if (service.file != NULL) {
        reply->id = service.file->id;
        reply->type = service.file->entry.type;
        reply->size = service.file->entry.size;
    }
    basic_file_done(basic, reply);
    program_text_free(&service.program);
}

void small_disk_free(SmallDisk *disk)
{
    for (size_t i = 0; i < SMALL_DISK_FILES; i++)
        free(disk->files[i].bytes);
    *disk = (SmallDisk){0};
}
