#include "tests/plugin/guard.h"

#include <check.h>

#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stddef.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ASAN
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define UNDER_ASAN
#endif

static volatile TestOffences* volatile watched;

static void
note_heap(void)
{
  if (watched) {
    ++watched->heap_calls;
  }
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name):
// these are the C library's and the sanitizer's own names.

#ifdef UNDER_ASAN // It owns the heap, and offers hooks instead

int
__sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void*,
                                                   size_t),
                                          void (*)(const volatile void*));

static void
on_free(const volatile void* block)
{
  (void)block;
  note_heap();
}

static void
on_malloc(const volatile void* block, size_t size)
{
  (void)size;
  on_free(block);
}

__attribute__((constructor)) static void
install_hooks(void)
{
  __sanitizer_install_malloc_and_free_hooks(on_malloc, on_free);
}

#else

#define INTERPOSE_HEAP(name, real, parameters, arguments) \
  void* real parameters;                                  \
  void* name parameters;                                  \
  void* name parameters                                   \
  {                                                       \
    note_heap();                                          \
    return real arguments;                                \
  }

INTERPOSE_HEAP(malloc, __libc_malloc, (size_t n), (n))
INTERPOSE_HEAP(calloc, __libc_calloc, (size_t n, size_t size), (n, size))
INTERPOSE_HEAP(realloc, __libc_realloc, (void* old, size_t n), (old, n))
INTERPOSE_HEAP(aligned_alloc, __libc_memalign, (size_t to, size_t n), (to, n))

void
__libc_free(void* block);

void
free(void* block);

void
free(void* block)
{
  note_heap();
  __libc_free(block);
}

int
posix_memalign(void** block, size_t to, size_t n);

int
posix_memalign(void** block, size_t to, size_t n)
{
  *block = aligned_alloc(to, n);
  return *block ? 0 : ENOMEM;
}

#endif

#define INTERPOSE_LOCK(name, Type)                 \
  int name(__typeof__(Type)* lock)                 \
  {                                                \
    static int (*real)(__typeof__(Type)*);         \
    if (watched) {                                 \
      ++watched->lock_calls;                       \
    }                                              \
    if (!real) {                                   \
      void* const found = dlsym(RTLD_NEXT, #name); \
      memcpy(&real, &found, sizeof(found));        \
    }                                              \
    return real(lock);                             \
  }

INTERPOSE_LOCK(pthread_mutex_lock, pthread_mutex_t)
INTERPOSE_LOCK(pthread_mutex_trylock, pthread_mutex_t)
INTERPOSE_LOCK(pthread_rwlock_rdlock, pthread_rwlock_t)
INTERPOSE_LOCK(pthread_rwlock_wrlock, pthread_rwlock_t)
INTERPOSE_LOCK(pthread_spin_lock, pthread_spinlock_t)
INTERPOSE_LOCK(sem_wait, sem_t)

// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)

// Unlike exit(), this runs nothing else on the way out.
static void
leave(void)
{
  syscall(SYS_exit_group, 0);
}

static void
on_system_call(int number, siginfo_t* info, void* context)
{
  (void)number;
  (void)context;
  watched->system_call = info->si_syscall;
  leave();
}

static bool
forbid_system_calls(void)
{
  struct sock_filter code[] = {
    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
  };
  const struct sock_fprog program = {sizeof(code) / sizeof(code[0]), code};
  const struct sigaction action = {.sa_sigaction = on_system_call,
                                   .sa_flags = SA_SIGINFO};

  return sigaction(SIGSYS, &action, NULL) == 0 &&
         prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
         prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &program) == 0;
}

static void
watch(TestOffences* offences, void (*work)(void* data), void* data)
{
  *offences = (TestOffences){.system_call = -1};
  watched = offences;
  work(data);
  watched = NULL;
  offences->finished = true;
}

TestOffences
test_guarded(void (*work)(void* data), void* data)
{
  TestOffences* const shared =
    mmap(NULL, sizeof(TestOffences), PROT_READ | PROT_WRITE,
         MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  ck_assert(shared != MAP_FAILED);

  const pid_t child = fork();
  if (child == 0) {
    if (!forbid_system_calls()) {
      _exit(1);
    }
    watch(shared, work, data);
    leave();
  }

  int status = -1;
  ck_assert(child > 0 && waitpid(child, &status, 0) == child);
  ck_assert_msg(status == 0, "no seccomp here, or a crash: status %d", status);

  const TestOffences offences = *shared;
  munmap(shared, sizeof(TestOffences));
  return offences;
}

TestOffences
test_counted(void (*work)(void* data), void* data)
{
  TestOffences offences;
  watch(&offences, work, data);
  return offences;
}
