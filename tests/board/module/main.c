// SPDX-License-Identifier: GPL-2.0-only
// The chips of an emulated board, for tests. The panels, backlights and regulators on top of them
// are the kernel's own. Every hardware write goes into /proc/panelsim, which a write empties.

#include <linux/proc_fs.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "boardsim.h"

#define TEXT_BYTES SZ_16M

static char* text;
static size_t text_used;
static char last_writer[TASK_COMM_LEN];
static unsigned long unread_lines;
static DEFINE_SPINLOCK(text_lock);

static void append(const char* what, unsigned int index, u64 a, u64 b, u64 c, u64 d) {
  text_used +=
      scnprintf(text + text_used, TEXT_BYTES - text_used, "%llu %s%u %llu %llu %llu %llu %s\n",
                ktime_get_boottime_ns(), what, index, a, b, c, d, current->comm);
}

void board_note(const char* what, unsigned int index, u64 a, u64 b, u64 c, u64 d) {
  guard(spinlock_irqsave)(&text_lock);
  append(what, index, a, b, c, d);
  strscpy(last_writer, current->comm);
  unread_lines = ~0UL;
}

void board_note_read(unsigned int line) {
  guard(spinlock_irqsave)(&text_lock);
  if (strcmp(last_writer, current->comm) && test_and_clear_bit(line, &unread_lines))
    append("read", line, 0, 0, 0, 0);
}

static ssize_t text_read(struct file* file, char __user* to, size_t size, loff_t* at) {
  size_t used;

  scoped_guard(spinlock_irqsave, &text_lock) used = text_used;
  return used + 1 < TEXT_BYTES ? simple_read_from_buffer(to, size, at, text, used) : -ENOSPC;
}

static ssize_t text_empty(struct file* file, const char __user* from, size_t size, loff_t* at) {
  guard(spinlock_irqsave)(&text_lock);
  text_used = 0;
  return size;
}

static const struct proc_ops text_ops = {
    .proc_read = text_read, .proc_write = text_empty, .proc_lseek = default_llseek};

// There is no exit function: the module lives as long as the throwaway guest.
static int __init board_init(void) {
  static struct platform_driver* const drivers[] = {&board_gpio_driver, &board_pwm_driver,
                                                    &board_aux_driver, &board_output_driver,
                                                    &board_display_driver};

  text = vmalloc(TEXT_BYTES);
  if (!text || !proc_create("panelsim", 0644, NULL, &text_ops)) return -ENOMEM;
  return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(board_init);

MODULE_DESCRIPTION("Emulated ARM board for panelguard's tests");
MODULE_LICENSE("GPL");
