#include "interp/vm/pages.h"

#include <stdio.h>
#include <string.h>

#include "interp/vm/machine.h"

/* Keeps a failed request's error for the instruction that is run next. */
static bool succeeded(Pages *pages, const FileReply *reply)
{
    if (reply->status == FILE_OK)
        return true;
    pages->fault = host_fault(reply->status);
    snprintf(pages->why, sizeof pages->why, "%s", reply->why);
    return false;
}

Step pages_check(Basic *basic)
{
    const Fault fault = basic->pages.fault;
    basic->pages.fault = FAULT_NONE;
    return fault == FAULT_NONE ? STEP_NEXT : fail_because(basic, fault, "%s", basic->pages.why);
}

void pages_forget(Basic *basic, const OpenFile *file)
{
    for (size_t i = 0; basic->pages.slots != NULL && i < FILE_PAGES_MAX; i++) {
        Page *page = &basic->pages.slots[i];
        if (page->file == file) {
            page->file = NULL;
            page->dirty = false;
        }
    }
}

static void on_written(Basic *basic, const FileReply *reply)
{
    Pages *pages = &basic->pages;
    OpenFile *file = pages->busy_file;
    if (!succeeded(pages, reply)) {
        file->size = file->stored_size;
        pages_forget(basic, file);
        channels_lose_output(basic, file);
        return;
    }
    file->stored_size = file->size;
    for (size_t i = 0; pages->slots != NULL && i < FILE_PAGES_MAX; i++) {
        if (pages->slots[i].file == file)
            pages->slots[i].dirty = false;
    }
}

Step pages_flush(Basic *basic, OpenFile *file)
{
    Pages *pages = &basic->pages;
    FileRequest request = {FILE_WRITE, .id = file->id, .size = file->size,
                           .pages = pages->outgoing};
    for (size_t i = 0; pages->slots != NULL && i < FILE_PAGES_MAX; i++) {
        const Page *page = &pages->slots[i];
        if (page->file == file && page->dirty)
            pages->outgoing[request.page_count++] = (FilePage){page->number, page->bytes};
    }
    if (request.page_count == 0 && file->size == file->stored_size)
        return STEP_NEXT;
    pages->busy_file = file;
    return host_post(basic, &request, on_written);
}

static Page *find_page(Pages *pages, const OpenFile *file, uint32_t number)
{
    if (pages->recent != NULL && pages->recent->file == file && pages->recent->number == number)
        return pages->recent;
    for (size_t i = 0; i < FILE_PAGES_MAX; i++) {
        if (pages->slots[i].file == file && pages->slots[i].number == number)
            return pages->recent = &pages->slots[i];
    }
    return NULL;
}

static Page *least_wanted_page(Pages *pages)
{
    Page *oldest = &pages->slots[0];
    for (size_t i = 0; i < FILE_PAGES_MAX; i++) {
        if (pages->slots[i].file == NULL)
            return &pages->slots[i];
        if (pages->slots[i].used_at < oldest->used_at)
            oldest = &pages->slots[i];
    }
    return oldest;
}

static void on_read(Basic *basic, const FileReply *reply)
{
    Pages *pages = &basic->pages;
    if (!succeeded(pages, reply))
        return;
    pages->busy_page->file = pages->busy_file;
    if (reply->length > 0)
        memcpy(pages->busy_page->bytes, reply->data, reply->length);
}

static Step bring_in(Basic *basic, OpenFile *file, uint32_t number)
{
    Pages *pages = &basic->pages;
    Page *page = least_wanted_page(pages);
    if (page->dirty)
        return pages_flush(basic, page->file);
    if (page->bytes == NULL)
        page->bytes = heap_allocate(&basic->heap, FILE_PAGE_SIZE);
    if (page->bytes == NULL)
        return fail(basic, FAULT_MEMORY);

    memset(page->bytes, 0, FILE_PAGE_SIZE);
    page->number = number;
    page->used_at = ++pages->clock;
    if ((uint64_t)number * FILE_PAGE_SIZE >= file->stored_size) {
        page->file = file;
        return STEP_NEXT;
    }
    page->file = NULL;
    pages->busy_file = file;
    pages->busy_page = page;
    return host_post(basic, &(FileRequest){FILE_READ, .id = file->id, .page = number}, on_read);
}

static void on_claimed(Basic *basic, const FileReply *reply)
{
    basic->pages.busy_file->claimed = succeeded(&basic->pages, reply);
}

Step pages_ready(Basic *basic, OpenFile *file, uint32_t offset, size_t length, bool to_write)
{
    Pages *pages = &basic->pages;
    TRY(pages_check(basic));
    if (to_write && !file->claimed) {
        pages->busy_file = file;
        return host_post(basic, &(FileRequest){FILE_CLAIM, .id = file->id}, on_claimed);
    }
    if (pages->outgoing == NULL)
        pages->outgoing = heap_allocate(&basic->heap, FILE_PAGES_MAX * sizeof(FilePage));
    if (pages->slots == NULL && pages->outgoing != NULL)
        pages->slots = heap_allocate(&basic->heap, FILE_PAGES_MAX * sizeof(Page));
    if (pages->slots == NULL)
        return fail(basic, FAULT_MEMORY);

    for (uint32_t number = offset / FILE_PAGE_SIZE;
         (size_t)number * FILE_PAGE_SIZE < offset + length; number++) {
        Page *page = find_page(pages, file, number);
        if (page != NULL)
            page->used_at = ++pages->clock;
        else
            TRY(bring_in(basic, file, number));
    }
    charge_bytes(basic, length);
    return STEP_NEXT;
}

/* The cached bytes at `offset`. `length` is cut to those that lie in the same page. */
static uint8_t *locate(Basic *basic, OpenFile *file, uint32_t offset, size_t *length, bool to_write)
{
    Page *page = find_page(&basic->pages, file, offset / FILE_PAGE_SIZE);
    const size_t within = offset % FILE_PAGE_SIZE;
    assert(page != NULL);
    if (*length > FILE_PAGE_SIZE - within)
        *length = FILE_PAGE_SIZE - within;
    page->dirty |= to_write;
    return page->bytes + within;
}

void pages_read(Basic *basic, OpenFile *file, uint32_t offset, void *out, size_t length)
{
    for (size_t done = 0, part; done < length; done += part) {
        part = length - done;
        const uint8_t *cached = locate(basic, file, offset + (uint32_t)done, &part, false);
        memcpy((uint8_t *)out + done, cached, part);
    }
}

void pages_write(Basic *basic, OpenFile *file, uint32_t offset, const void *bytes, size_t length)
{
    for (size_t done = 0, part; done < length; done += part) {
        part = length - done;
        uint8_t *cached = locate(basic, file, offset + (uint32_t)done, &part, true);
        memcpy(cached, (const uint8_t *)bytes + done, part);
    }
    if (length > 0 && offset + length > file->size)
        file->size = offset + (uint32_t)length;
}

void pages_free(Basic *basic)
{
    Pages *pages = &basic->pages;
    for (size_t i = 0; pages->slots != NULL && i < FILE_PAGES_MAX; i++)
        heap_free(&basic->heap, pages->slots[i].bytes);
    heap_free(&basic->heap, pages->slots);
    heap_free(&basic->heap, pages->outgoing);
    pages->slots = pages->recent = NULL;
    pages->outgoing = NULL;
}
