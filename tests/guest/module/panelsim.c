// SPDX-License-Identifier: GPL-2.0-only
// An emulated eDP panel for tests: a DRM connector, a backlight, a PWM channel,
// two GPIO lines and a supply switch. Every hardware write goes into
// /proc/panelsim with the kernel's clock, where the daemon cannot influence it.
//
// Controls, in /sys/devices/platform/panelsim:
//   edid       hex plugs a panel in; "none" unplugs it
//   backlight  "NAME MAX" adds the connector's backlight; "none" removes it
//   led        "1" adds a light of the LED class, lcd-backlight; "slow" adds one that takes 100 ms
//              over each write; "0" removes it
//   fail       "ERRNO COUNT COMM" fails that program's next backlight writes
//   i915       "601" or "612" treats the backlight in a modeset as that Linux does; "0" does not
//   state      a supply switch that acts like reg-userspace-consumer

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>
#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>
#include <linux/suspend.h>
#include <linux/version.h>

#define LINUX_FROM(major, minor) (LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#if LINUX_FROM(7, 0)
#include <linux/hex.h>
#endif
#if !LINUX_FROM(6, 11)
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#define LOG_CAPACITY 65536
#define GPIO_BASE 500

struct record {
  u64 time_ns;
  const char* what;
  u64 values[4];
  char writer[TASK_COMM_LEN];
};

static struct record records[LOG_CAPACITY];
static unsigned int record_count;
static DEFINE_SPINLOCK(log_lock);

static struct platform_device* platform;
static struct drm_device* drm;
static struct drm_connector connector;
static struct drm_simple_display_pipe display_pipe;
static struct backlight_device* backlight;
static u8 edid[EDID_LENGTH];
static bool plugged;
static int fail_errno, fail_count, i915_version;
static char fail_writer[TASK_COMM_LEN];
static bool gpio_values[2], supply_on;

static void note(const char* what, u64 a, u64 b, u64 c, u64 d) {
  spin_lock(&log_lock);
  if (record_count < LOG_CAPACITY) {
    struct record* record = &records[record_count];

    *record = (struct record){ktime_get_ns(), what, {a, b, c, d}};
    get_task_comm(record->writer, current);
    smp_store_release(&record_count, record_count + 1); /* The reader takes no lock. */
  }
  spin_unlock(&log_lock);
}

static int log_show(struct seq_file* file, void* unused) {
  for (unsigned int i = 0; i < smp_load_acquire(&record_count); i++) {
    const struct record* r = &records[i];

    seq_printf(file, "%llu %s %llu %llu %llu %llu %s\n", r->time_ns, r->what, r->values[0],
               r->values[1], r->values[2], r->values[3], r->writer);
  }
  return 0;
}

static int log_open(struct inode* inode, struct file* file) {
  return single_open(file, log_show, NULL);
}

static ssize_t log_clear(struct file* file, const char __user* text, size_t size, loff_t* at) {
  WRITE_ONCE(record_count, 0);
  return size;
}

static const struct proc_ops log_ops = {
    .proc_open = log_open,
    .proc_read = seq_read,
    .proc_lseek = seq_lseek,
    .proc_write = log_clear,
    .proc_release = single_release,
};

static int backlight_update(struct backlight_device* device) {
  if (fail_count > 0 && !strcmp(current->comm, fail_writer)) {
    fail_count--;
    note("refused", device->props.brightness, device->props.power, 0, 0);
    return -fail_errno;
  }
  note("backlight", device->props.brightness, device->props.power, 0, 0);
  return 0;
}

static const struct backlight_ops backlight_ops = {.update_status = backlight_update};

static int pwm_apply(struct pwm_chip* chip, struct pwm_device* pwm, const struct pwm_state* state) {
  note("pwm", state->period, state->duty_cycle, state->enabled, state->polarity);
  return 0;
}

static int add_pwm(void) {
#if LINUX_FROM(6, 9)
  static const struct pwm_ops ops = {.apply = pwm_apply};
  struct pwm_chip* chip = pwmchip_alloc(&platform->dev, 1, 0);

  if (IS_ERR(chip)) return PTR_ERR(chip);
  chip->ops = &ops;
  return pwmchip_add(chip);
#else
  static const struct pwm_ops ops = {.apply = pwm_apply, .owner = THIS_MODULE};
  static struct pwm_chip chip = {.ops = &ops, .npwm = 1};

  chip.dev = &platform->dev;
  return pwmchip_add(&chip);
#endif
}

static int gpio_get(struct gpio_chip* chip, unsigned int line) { return gpio_values[line]; }

static int gpio_output(struct gpio_chip* chip, unsigned int line, int value) {
  gpio_values[line] = value;
  note(line == 0 ? "enable" : "supply", value, 0, 0, 0);
  return 0;
}

#if LINUX_FROM(6, 17)
#define gpio_set gpio_output
#else
static void gpio_set(struct gpio_chip* chip, unsigned int line, int value) {
  gpio_output(chip, line, value);
}
#endif

// sysfs offers `direction` only for a line that could be an input as well.
static int gpio_input(struct gpio_chip* chip, unsigned int line) { return 0; }

static struct gpio_chip gpio_chip = {
    .label = "panelsim",
    .owner = THIS_MODULE,
    .base = GPIO_BASE,
    .ngpio = ARRAY_SIZE(gpio_values),
    .get = gpio_get,
    .set = gpio_set,
    .direction_input = gpio_input,
    .direction_output = gpio_output,
};

static enum drm_connector_status connector_detect(struct drm_connector* unused, bool force) {
  return plugged ? connector_status_connected : connector_status_disconnected;
}

static int connector_modes(struct drm_connector* unused) {
  drm_connector_update_edid_property(&connector, (struct edid*)edid);
  return drm_add_edid_modes(&connector, (struct edid*)edid);
}

static const struct drm_connector_helper_funcs connector_helpers = {.get_modes = connector_modes};

static const struct drm_connector_funcs connector_funcs = {
    .detect = connector_detect,
    .fill_modes = drm_helper_probe_single_connector_modes,
    .destroy = drm_connector_cleanup,
    .reset = drm_atomic_helper_connector_reset,
    .atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
    .atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

// i915 changes the files with no event. From its lowest level, 6.1 comes back at the highest; 6.12
// lights the panel at the lowest, and leaves the 0 in the file.
static void i915_light(bool on) {
  if (!i915_version || !backlight) return;
  if (on && i915_version == 601 && backlight->props.brightness == 0)
    backlight->props.brightness = backlight->props.max_brightness;
  backlight->props.power = on ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF;
  if (on) note("relit", backlight->props.brightness, 0, 0, 0);
}

// The suspend that a guest can survive stops short of the devices, so this stands in for theirs.
static int on_sleep(struct notifier_block* unused, unsigned long event, void* data) {
  if (event == PM_POST_SUSPEND) i915_light(true);
  return NOTIFY_DONE;
}

static struct notifier_block sleep_notifier = {.notifier_call = on_sleep};

static void pipe_enable(struct drm_simple_display_pipe* unused, struct drm_crtc_state* crtc,
                        struct drm_plane_state* plane) {
  i915_light(true);
  note("video", 1, crtc->mode.clock, 0, 0);
}

static void pipe_disable(struct drm_simple_display_pipe* unused) {
  i915_light(false);
  note("video", 0, 0, 0, 0);
}

static const struct drm_simple_display_pipe_funcs pipe_funcs = {
    .enable = pipe_enable,
    .disable = pipe_disable,
};

static const struct drm_mode_config_funcs mode_funcs = {
    .fb_create = drm_gem_fb_create,
    .atomic_check = drm_atomic_helper_check,
    .atomic_commit = drm_atomic_helper_commit,
};

static int card_open(struct drm_device* unused, struct drm_file* file) {
  note("open", 0, 0, 0, 0);
  return 0;
}

DEFINE_DRM_GEM_FOPS(card_fops);

static const struct drm_driver card_driver = {
    .driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
    .name = "panelsim",
    .desc = "Emulated panel",
#if !LINUX_FROM(6, 12)
    .date = "0",
#endif
    .major = 1,
    .fops = &card_fops,
    .open = card_open,
    DRM_GEM_SHMEM_DRIVER_OPS,
};

static ssize_t edid_store(struct device* dev, struct device_attribute* attr, const char* text,
                          size_t size) {
  mutex_lock(&drm->mode_config.mutex);
  plugged = size >= 2 * EDID_LENGTH && hex2bin(edid, text, EDID_LENGTH) == 0;
  connector.funcs->fill_modes(&connector, 4096, 4096);
  mutex_unlock(&drm->mode_config.mutex);
  drm_kms_helper_hotplug_event(drm);
  return size;
}

static ssize_t backlight_store(struct device* dev, struct device_attribute* attr, const char* text,
                               size_t size) {
  struct backlight_properties properties = {.type = BACKLIGHT_RAW};
  struct backlight_device* added;
  char name[32];

  backlight_device_unregister(backlight);
  backlight = NULL;
  if (sscanf(text, "%31s %d", name, &properties.max_brightness) != 2) return size;
  properties.brightness = properties.max_brightness;
  added = backlight_device_register(name, connector.kdev, NULL, &backlight_ops, &properties);
  if (IS_ERR(added)) return PTR_ERR(added);
  backlight = added;
  return size;
}

static bool led_is_slow;

// As with a chip on I2C, the class calls this from a work queue.
static int led_set(struct led_classdev* unused, enum led_brightness level) {
  note("backlight", level, 0, 0, 0);
  if (led_is_slow) msleep(100);
  return 0;
}

static ssize_t led_store(struct device* dev, struct device_attribute* attr, const char* text,
                         size_t size) {
  static struct led_classdev led;

  led_classdev_unregister(&led);
  led_is_slow = sysfs_streq(text, "slow");
  led = (struct led_classdev){
      .name = "lcd-backlight", .brightness = LED_FULL, .brightness_set_blocking = led_set};
  return sysfs_streq(text, "0") ? size : led_classdev_register(dev, &led) ?: size;
}

static ssize_t fail_store(struct device* dev, struct device_attribute* attr, const char* text,
                          size_t size) {
  return sscanf(text, "%d %d %15s", &fail_errno, &fail_count, fail_writer) == 3 ? size : -EINVAL;
}

static ssize_t i915_store(struct device* dev, struct device_attribute* attr, const char* text,
                          size_t size) {
  return kstrtoint(text, 10, &i915_version) ?: size;
}

static ssize_t state_show(struct device* dev, struct device_attribute* attr, char* text) {
  return sysfs_emit(text, "%s\n", supply_on ? "enabled" : "disabled");
}

static ssize_t state_store(struct device* dev, struct device_attribute* attr, const char* text,
                           size_t size) {
  supply_on = sysfs_streq(text, "enabled") || sysfs_streq(text, "1");
  note("supply", supply_on, 0, 0, 0);
  return size;
}

static DEVICE_ATTR_WO(edid);
static DEVICE_ATTR_WO(backlight);
static DEVICE_ATTR_WO(led);
static DEVICE_ATTR_WO(fail);
static DEVICE_ATTR_WO(i915);
static DEVICE_ATTR_RW(state);

static struct attribute* control_attributes[] = {
    &dev_attr_edid.attr,
    &dev_attr_backlight.attr,
    &dev_attr_led.attr,
    &dev_attr_fail.attr,
    &dev_attr_i915.attr,
    &dev_attr_state.attr,
    NULL,
};
static const struct attribute_group controls = {.attrs = control_attributes};

static int add_card(void) {
  static const u32 formats[] = {DRM_FORMAT_XRGB8888};
  int error;

  drm = drm_dev_alloc(&card_driver, &platform->dev);
  if (IS_ERR(drm)) return PTR_ERR(drm);
  error = drmm_mode_config_init(drm);
  if (error) return error;
  drm->mode_config.max_width = 4096;
  drm->mode_config.max_height = 4096;
  drm->mode_config.funcs = &mode_funcs;
  drm_connector_helper_add(&connector, &connector_helpers);
  error = drm_connector_init(drm, &connector, &connector_funcs, DRM_MODE_CONNECTOR_eDP);
  if (error) return error;
  error = drm_simple_display_pipe_init(drm, &display_pipe, &pipe_funcs, formats,
                                       ARRAY_SIZE(formats), NULL, &connector);
  if (error) return error;
  drm_mode_config_reset(drm);
  return drm_dev_register(drm, 0);
}

// There is no exit function: the module lives as long as the throwaway guest.
static int __init panelsim_init(void) {
  platform = platform_device_register_simple("panelsim", PLATFORM_DEVID_NONE, NULL, 0);
  if (IS_ERR(platform)) return PTR_ERR(platform);
  if (!proc_create("panelsim", 0644, NULL, &log_ops)) return -ENOMEM;
  register_pm_notifier(&sleep_notifier);
  gpio_chip.parent = &platform->dev;
  return add_card()                             ?:
         add_pwm()                              ?:
         gpiochip_add_data(&gpio_chip, NULL)    ?:
         sysfs_create_group(&platform->dev.kobj, &controls);
}
module_init(panelsim_init);

MODULE_DESCRIPTION("Emulated eDP panel for panelguard's tests");
MODULE_LICENSE("GPL");
