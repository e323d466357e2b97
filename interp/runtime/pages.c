#include "interp/runtime/pages.h"

#include <stdio.h>
#include <string.h>

#include "interp/runtime/runtime.h"

/* Keeps a failed request's error for the instruction that is run next. */
static bool succeeded(Runtime *runtime, const FileReply *reply)
{
    Pages *pages = &runtime->pages;
    if (reply->status == FILE_OK)
        return true;
    pages->fault = host_fault(runtime, reply->status);
    snprintf(pages->why, sizeof pages->why, "%s", reply->why);
    return false;
}

void pages_take_reply(Runtime *runtime, const FileReply *reply)
{
    succeeded(runtime, reply);
}

Step pages_check(Runtime *runtime)
{
    const Fault fault = runtime->pages.fault;
    runtime->pages.fault = FAULT_NONE;
    return fault == FAULT_NONE ? STEP_NEXT
                               : fail_because(&runtime->machine, fault, "%s", runtime->pages.why);
}

void pages_forget(Runtime *runtime, const OpenFile *file)
{
    for (size_t i = 0; i < runtime->pages.slots_used; i++) {
        Page *page = &runtime->pages.slots[i];
        if (page->file == file) {
            page->file = NULL;
            page->dirty = false;
        }
    }
    spare_pages_forget(&runtime->pages.spare, file->id);
}

static void on_written(Runtime *runtime, const FileReply *reply)
{
    Pages *pages = &runtime->pages;
    OpenFile *file = pages->busy_file;
    file->starts_afresh = false;
    if (!succeeded(runtime, reply)) {
        file->size = file->stored_size;
        file->is_spoilt = file->takes_turns;
        pages_forget(runtime, file);
        channels_lose_output(runtime, file);
        return;
    }
    if (file->users == 0)
        pages_forget(runtime, file);
    if (file->size < file->stored_size)
        spare_pages_forget(&pages->spare, file->id);
    file->stored_size = file->size;
    for (size_t i = 0; i < pages->slots_used; i++) {
        if (pages->slots[i].file == file)
            pages->slots[i].dirty = false;
    }
}

bool pages_have_changes(const Runtime *runtime, const OpenFile *file)
{
    for (size_t i = 0; i < runtime->pages.slots_used; i++) {
        if (runtime->pages.slots[i].file == file && runtime->pages.slots[i].dirty)
            return true;
    }
    return file->size != file->stored_size || file->starts_afresh;
}

Step pages_flush(Runtime *runtime, OpenFile *file)
{
    Pages *pages = &runtime->pages;
    if (!pages_have_changes(runtime, file))
        return STEP_NEXT;
    FileRequest request = {FILE_WRITE,
                           .starts_afresh = file->starts_afresh,
                           .makes_data = file->becomes_data,
                           .closes = file->users == 0,
                           .id = file->id,
                           .size = file->size,
                           .pages = pages->outgoing};
    for (size_t i = 0; i < pages->slots_used; i++) {
        const Page *page = &pages->slots[i];
        if (page->file == file && page->dirty)
            pages->outgoing[request.page_count++] = (FilePage){page->number, page->bytes};
    }
    pages->busy_file = file;
    return host_post(runtime, &request, on_written);
}

static Page *find_page(Pages *pages, const OpenFile *file, uint32_t number)
{
    if (pages->recent != NULL && pages->recent->file == file && pages->recent->number == number)
        return pages->recent;
    for (size_t i = 0; i < pages->slots_used; i++) {
        if (pages->slots[i].file == file && pages->slots[i].number == number)
            return pages->recent = &pages->slots[i];
    }
    return NULL;
}

/* It is a held one only if there is no other way. */
static Page *least_wanted_page(Pages *pages)
{
    Page *oldest = NULL;
    Page *held = NULL;
    size_t cached = 0;
    for (Page *page = pages->slots; page < pages->slots + pages->slots_used; page++) {
        if (page->file == NULL)
            return page;
        if (page->dirty && page->file->takes_turns)
            held = page;
        else if (cached++ == 0 || page->used_at < oldest->used_at)
            oldest = page;
    }
    if (cached >= PAGES_CACHED)
        return oldest;
    return pages->slots_used < FILE_PAGES_MAX ? &pages->slots[pages->slots_used++] : held;
}

static void on_read(Runtime *runtime, const FileReply *reply)
{
    Pages *pages = &runtime->pages;
    if (!succeeded(runtime, reply))
        return;
    pages->busy_page->file = pages->busy_file;
    if (reply->length > 0)
        memcpy(pages->busy_page->bytes, reply->data, reply->length);
}

static Step bring_in(Runtime *runtime, OpenFile *file, uint32_t number)
{
    Pages *pages = &runtime->pages;
    Page *page = least_wanted_page(pages);
    if (page->dirty)
        return pages_flush(runtime, page->file);
    if (page->bytes == NULL)
        page->bytes = heap_allocate(&runtime->machine.heap, FILE_PAGE_SIZE);
    if (page->bytes == NULL)
        return fail(&runtime->machine, FAULT_MEMORY);

    if (page->file != NULL)
        spare_pages_keep(&pages->spare, &runtime->machine.heap,
                         (PageName){page->file->id, page->number}, &page->bytes);
    page->file = file;
    page->number = number;
    page->used_at = ++pages->clock;
    pages->recent = page;
    if (spare_pages_take(&pages->spare, (PageName){file->id, number}, &page->bytes))
        return STEP_NEXT;
    memset(page->bytes, 0, FILE_PAGE_SIZE);
    if ((uint64_t)number * FILE_PAGE_SIZE >= file->stored_size || file->starts_afresh)
        return STEP_NEXT;
    page->file = NULL;
    pages->busy_file = file;
    pages->busy_page = page;
    return host_post(runtime, &(FileRequest){FILE_READ, .id = file->id, .page = number}, on_read);
}

static void on_claimed(Runtime *runtime, const FileReply *reply)
{
    runtime->pages.busy_file->claimed = succeeded(runtime, reply);
}

static void on_checked(Runtime *runtime, const FileReply *reply)
{
    OpenFile *file = runtime->pages.busy_file;
    file->is_in_doubt = !succeeded(runtime, reply);
    file->claimed = false;
}

Step pages_ready(Runtime *runtime, OpenFile *file, uint32_t offset, size_t length, bool to_write)
{
    Machine *machine = &runtime->machine;
    Pages *pages = &runtime->pages;
    TRY(pages_check(runtime));
    if (file->is_spoilt)
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "Earlier changes to %s were not stored. Close it and start again.",
                            file->name);
    if (file->is_in_doubt) {
        pages->busy_file = file;
        return host_post(runtime, &(FileRequest){FILE_CHECK, .id = file->id}, on_checked);
    }
    if (to_write && !file->claimed) {
        pages->busy_file = file;
        return host_post(runtime, &(FileRequest){FILE_CLAIM, .id = file->id}, on_claimed);
    }
    if (pages->outgoing == NULL)
        pages->outgoing = heap_allocate(&machine->heap, FILE_PAGES_MAX * sizeof(FilePage));
    if (pages->slots == NULL && pages->outgoing != NULL)
        pages->slots = heap_allocate(&machine->heap, FILE_PAGES_MAX * sizeof(Page));
    if (pages->slots == NULL)
        return fail(machine, FAULT_MEMORY);

    for (uint32_t number = offset / FILE_PAGE_SIZE;
         (size_t)number * FILE_PAGE_SIZE < offset + length; number++) {
        Page *page = find_page(pages, file, number);
        if (page != NULL)
            page->used_at = ++pages->clock;
        else
            TRY(bring_in(runtime, file, number));
    }
    charge_bytes(machine, length);
    return STEP_NEXT;
}

/* The cached bytes at `offset`. `length` is cut to those that lie in the same page. */
static uint8_t *locate(Runtime *runtime, OpenFile *file, uint32_t offset, size_t *length,
                       bool to_write)
{
    Page *page = find_page(&runtime->pages, file, offset / FILE_PAGE_SIZE);
    const size_t within = offset % FILE_PAGE_SIZE;
    assert(page != NULL);
    if (*length > FILE_PAGE_SIZE - within)
        *length = FILE_PAGE_SIZE - within;
    page->dirty |= to_write;
    return page->bytes + within;
}

void pages_read(Runtime *runtime, OpenFile *file, uint32_t offset, void *out, size_t length)
{
    for (size_t done = 0, part; done < length; done += part) {
        part = length - done;
        const uint8_t *cached = locate(runtime, file, offset + (uint32_t)done, &part, false);
        memcpy((uint8_t *)out + done, cached, part);
    }
}

void pages_write(Runtime *runtime, OpenFile *file, uint32_t offset, const void *bytes,
                 size_t length)
{
    for (size_t done = 0, part; done < length; done += part) {
        part = length - done;
        uint8_t *cached = locate(runtime, file, offset + (uint32_t)done, &part, true);
        memcpy(cached, (const uint8_t *)bytes + done, part);
    }
    if (length > 0 && offset + length > file->size)
        file->size = offset + (uint32_t)length;
}

void pages_free(Runtime *runtime)
{
    Machine *machine = &runtime->machine;
    Pages *pages = &runtime->pages;
    for (size_t i = 0; i < pages->slots_used; i++)
        heap_free(&machine->heap, pages->slots[i].bytes);
    spare_pages_free(&pages->spare);
    heap_free(&machine->heap, pages->slots);
    heap_free(&machine->heap, pages->outgoing);
    pages->slots = pages->recent = NULL;
    pages->slots_used = 0;
    pages->outgoing = NULL;
}
