/* The part of numba's runtime that kernels need, and the functions that the page calls.
   numba's integers stay 64 bits wide; only pointers shrink. */
#include <stdint.h>
#include <stdlib.h>
#define EXPORT(name) __attribute__((export_name(name)))

/* The order of the fields must match numba/core/runtime/nrtdynmod.py. */
typedef struct {
    int64_t references;
    void (*destructor)(void *);
    void *separate_buffer, *data;
    int64_t size;
} MemInfo;

typedef struct {
    MemInfo *owner;
    void *parent;
    int64_t count, item_size;
    double *data;
    int64_t length, stride;
} Vector;

typedef struct {
    const char *pickle;
    int32_t length;
} Exception;

MemInfo *NRT_MemInfo_alloc_aligned(int64_t size, uint32_t align) {
    if (size < 0 || size > (1 << 30)) return NULL; /* numba then raises MemoryError */
    MemInfo *block = malloc(sizeof(MemInfo) + size + align);
    if (!block) return NULL;
    uintptr_t data = ((uintptr_t)(block + 1) + align - 1) & -(uintptr_t)align;
    *block = (MemInfo){1, NULL, NULL, (void *)data, size};
    return block;
}

/* Growable storage, for lists and the sorts that use them. */
MemInfo *NRT_MemInfo_new_varsize_dtor(int64_t size, void (*destructor)(void *)) {
    MemInfo *block = malloc(sizeof(MemInfo));
    void *data = malloc(size);
    if (!block || !data) return NULL;
    *block = (MemInfo){1, destructor, block, data, size};
    return block;
}

void *NRT_MemInfo_varsize_realloc(MemInfo *block, int64_t size) {
    block->size = size;
    return block->data = realloc(block->data, size);
}

void NRT_MemInfo_call_dtor(MemInfo *block) {
    if (block->destructor) block->destructor(block->data);
    if (block->separate_buffer) free(block->data);
    free(block);
}

void *NRT_Allocate(int64_t size) { return malloc(size); }
void NRT_Free(void *data) { free(data); }

/* For reshape and slice assignment. C-contiguous arrays only; returning 0 makes numba raise. */
int numba_attempt_nocopy_reshape(int64_t rank, int64_t *shape, int64_t *strides, int64_t new_rank,
                                 int64_t *new_shape, int64_t *new_strides, int64_t item_size,
                                 int fortran) {
    for (int64_t axis = rank, step = item_size; axis--; step *= shape[axis])
        if (shape[axis] > 1 && strides[axis] != step) return 0;
    for (int64_t axis = new_rank, step = item_size; axis--; step *= new_shape[axis])
        new_strides[axis] = step;
    return !fortran;
}

/* Named only by CPython's side of exceptions with run-time arguments, and never called. */
void *PyExc_RuntimeError;
void PyErr_SetString(void *type, const char *message) { __builtin_trap(); }

/* numba's calling convention: status = kernel(&result, &exception, the argument's fields...) */
extern int32_t kernel(Vector *, Exception **, MemInfo *, void *, int64_t, int64_t, double *,
                      int64_t, int64_t);
static double *request;
static Vector view;
static Exception *failure;

/* Room for the next request. The last request and view are freed, so an instance can be reused. */
EXPORT("reserve") double *reserve(int length) {
    if (view.owner && --view.owner->references == 0) NRT_MemInfo_call_dtor(view.owner);
    view.owner = NULL;
    free(request);
    return request = malloc(8 * length);
}

/* The view's length, or -1 if the kernel raised. numba leaks then: start a new instance. */
EXPORT("run") int run(int length) {
    failure = NULL;
    return kernel(&view, &failure, NULL, NULL, length, 8, request, length, 8) ? -1 : view.length;
}

EXPORT("view") double *view_data(void) { return view.data; }
EXPORT("failure") const char *failure_data(void) { return failure ? failure->pickle : NULL; }
EXPORT("failure_length") int failure_length(void) { return failure ? failure->length : 0; }
