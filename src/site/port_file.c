#include "site/port_file.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/text.h"

static const char FORMAT[] = "1";

static Path path_of(const char *folder, const char *port)
{
    char name[240];
    text_format(name, sizeof name, "%s/", folder);
    for (const char *letter = port; *letter != '\0'; letter++) {
        const unsigned char byte = (unsigned char)*letter;
        const bool plain = isascii(byte) && (isalnum(byte) || strchr("-_.", byte) != NULL);
        text_append(name, sizeof name - strlen(".ini"), plain ? "%c" : "%%%02X", byte);
    }
    text_append(name, sizeof name, ".ini");
    return file_in_state(name);
}

/* A pty's number is given out again, to something else altogether. */
static DecimalText instance_of(const char *port)
{
    DecimalText instance = {"0"};
    struct stat info;
    if (text_starts_with(port, "/dev/pts/") && stat(port, &info) == 0)
        text_format(instance.text, sizeof instance.text, "%lld.%09ld",
                    (long long)info.st_ctim.tv_sec, info.st_ctim.tv_nsec);
    return instance;
}

bool port_file_read(const char *folder, const char *port, Arena *arena, IniFile *file)
{
    Error error;
    return ini_file_read(arena, path_of(folder, port).text, file, &error) == STATUS_OK &&
           strcmp(ini_value(&file->sections[0], "Format"), FORMAT) == 0 &&
           strcmp(ini_value(&file->sections[0], "Instance"), instance_of(port).text) == 0;
}

bool port_file_exists(const char *folder, const char *port)
{
    return access(path_of(folder, port).text, F_OK) == 0;
}

Status port_file_begin(const char *folder, const char *port, Draft *draft, Error *error)
{
    const Path path = path_of(folder, port);
    Status status = file_make_parents(path.text, error);
    if (status == STATUS_OK)
        status = draft_open(draft, path.text, error);
    if (status == STATUS_OK)
        fprintf(draft->stream, "[Port]\nFormat=%s\nInstance=%s\n", FORMAT, instance_of(port).text);
    return status;
}
