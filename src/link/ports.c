/* Not sp_list_ports: it opens every ttyS to see if it is real, which pulses its modem lines. */
#include "link/ports.h"

#include <glob.h>
#include <libserialport.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"

static glob_t find_files(const char *root, const char *pattern)
{
    Path path;
    glob_t found = {0};
    text_format(path.text, sizeof path.text, "%s%s", root, pattern);
    glob(path.text, 0, NULL, &found);
    return found;
}

typedef struct {
    char text[128];
} Attribute;

/* Between spaces, so that a whole word can be looked for. */
static Attribute read_attribute(const char *directory, const char *name)
{
    Path path;
    char line[sizeof(Attribute) - 2] = "";
    text_format(path.text, sizeof path.text, "%s/%s", directory, name);
    FILE *file = fopen(path.text, "re");
    if (file != NULL) {
        if (fgets(line, sizeof line, file) == NULL)
            line[0] = '\0';
        fclose(file);
    }
    Attribute attribute = {""};
    text_format(attribute.text, sizeof attribute.text, " %.*s ", (int)strcspn(line, "\n"), line);
    return attribute;
}

/*
 * The kernel lists a few ttyS whether they exist or not, and gives the absent ones the type 0.
 * The machine's own console is no bus, and may be where the user sits.
 */
static bool is_usable(const char *root, const char *directory)
{
    Path device;
    Attribute word;
    text_format(device.text, sizeof device.text, "%s/device", directory);
    text_format(word.text, sizeof word.text, " %s ", file_name(directory));
    return file_is_directory(device.text) &&
           strcmp(read_attribute(directory, "type").text, " 0 ") != 0 &&
           strstr(read_attribute(root, "sys/class/tty/console/active").text, word.text) == NULL;
}

static void describe(PortInfo *info)
{
    struct sp_port *port = NULL;
    text_copy(info->description, sizeof info->description,
              info->is_usb ? _("USB adapter") : _("built-in port"));
    if (!info->is_usb || sp_get_port_by_name(info->device, &port) != SP_OK)
        return;
    const char *parts[] = {sp_get_port_usb_manufacturer(port), sp_get_port_usb_product(port),
                           sp_get_port_usb_serial(port)};
    if (parts[1] != NULL) {
        info->description[0] = '\0';
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            if (parts[i] != NULL)
                text_join(info->description, sizeof info->description, " ", parts[i]);
        text_disarm(info->description);
    }
    sp_free_port(port);
}

static void prefer_stable_name(const glob_t *links, const char *name, PortInfo *info)
{
    for (size_t i = 0; i < links->gl_pathc; i++) {
        Path target = {""};
        if (readlink(links->gl_pathv[i], target.text, sizeof target.text - 1) > 0 &&
            strcmp(file_name(target.text), name) == 0)
            text_copy(info->path, sizeof info->path, links->gl_pathv[i]);
    }
}

static int usb_first(const void *left, const void *right)
{
    const PortInfo *a = left;
    const PortInfo *b = right;
    return a->is_usb != b->is_usb ? b->is_usb - a->is_usb : strverscmp(a->device, b->device);
}

size_t ports_list(const char *root, PortInfo **ports)
{
    glob_t terminals = find_files(root, "/sys/class/tty/*");
    glob_t links = find_files(root, "/dev/serial/by-id/*");
    size_t count = 0;
    *ports = memory_new(terminals.gl_pathc, sizeof(PortInfo));
    for (size_t i = 0; i < terminals.gl_pathc; i++) {
        const char *name = file_name(terminals.gl_pathv[i]);
        if (!is_usable(root, terminals.gl_pathv[i]))
            continue;
        PortInfo *info = &(*ports)[count++];
        info->is_usb = text_starts_with(name, "ttyUSB") || text_starts_with(name, "ttyACM");
        text_format(info->device, sizeof info->device, "%s/dev/%s", root, name);
        text_copy(info->path, sizeof info->path, info->device);
        prefer_stable_name(&links, name, info);
        describe(info);
    }
    globfree(&terminals);
    globfree(&links);
    qsort(*ports, count, sizeof(PortInfo), usb_first);
    return count;
}
