#include "ui/terminal/terminal.h"

#include <curses.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "ui/terminal/draw.h"

/* Long enough for an arrow's bytes on a slow line, short enough for Esc to feel direct. */
enum { ESCAPE_DELAY_MS = 80, SEQUENCE_LIMIT = 32 };

static SCREEN *screen;
static struct termios found;
static char farewell[128];
static bool after_return;
static MEVENT click;

/* Only calls that are safe in a handler, so not endwin. */
static void on_crash(int number)
{
    const ssize_t written = write(STDOUT_FILENO, farewell, strlen(farewell));
    (void)written;
    tcsetattr(STDIN_FILENO, TCSANOW, &found);
    raise(number);
}

static void prepare_for_crash(void)
{
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    for (size_t i = 0; i < COUNT_OF(capabilities); i++) {
        const char *sequence = tigetstr(capabilities[i]);
        /* Padding is for ncurses to act on, not for the terminal. */
        if (sequence != NULL)
            text_append(farewell, sizeof farewell, "%.*s", (int)strcspn(sequence, "$"), sequence);
    }
    if (has_mouse())
        text_append(farewell, sizeof farewell, "\033[?1006;1000l");
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i],
                  &(struct sigaction){.sa_handler = on_crash, .sa_flags = (int)SA_RESETHAND}, NULL);
}

/* In application mode PuTTY's and a vt100's number pad sends no digits, and Num Lock is F1.
 * ncurses sends this sequence again after Ctrl-Z, so its own copy is changed. */
static void keep_number_pad(void)
{
    char *entering = tigetstr("smkx");
    char *application_mode = entering != NULL ? strstr(entering, "\033=") : NULL;
    if (application_mode != NULL)
        application_mode[1] = '>';
}

Status terminal_open(Error *error)
{
    const char *name = getenv("TERM");
    tcgetattr(STDIN_FILENO, &found);
    screen = newterm(NULL, stdout, stdin);
    if (screen == NULL || tigetstr("cup") == NULL) {
        terminal_close();
        return FAIL(error, STATUS_INVALID,
                    "the terminal type \"%s\" cannot show the console; try TERM=vt100",
                    name != NULL ? name : "");
    }
    mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    prepare_for_crash();
    cbreak();
    noecho();
    nonl();
    keep_number_pad();
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_DELAY_MS);
    typeahead(-1);
    curs_set(0);
    draw_prepare();
    return STATUS_OK;
}

void terminal_close(void)
{
    if (screen != NULL) {
        endwin();
        delscreen(screen);
    }
    screen = NULL;
}

static Key from_mouse(void)
{
    if (getmouse(&click) != OK)
        return PRESS_UNKNOWN;
    if ((click.bstate & (BUTTON4_PRESSED | BUTTON5_PRESSED)) != 0)
        return (click.bstate & BUTTON4_PRESSED) != 0 ? PRESS_UP : PRESS_DOWN;
    return (click.bstate & BUTTON1_PRESSED) != 0 ? PRESS_CLICK : PRESS_UNKNOWN;
}

void terminal_click(int *row, int *column)
{
    *row = click.y;
    *column = click.x;
}

void terminal_allow_suspension(bool allowed)
{
    static struct sigaction usual;
    static bool is_forbidden;
    if (allowed && is_forbidden)
        sigaction(SIGTSTP, &usual, NULL);
    if (!allowed && !is_forbidden)
        sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_IGN}, &usual);
    is_forbidden = !allowed;
}

static Key from_curses(wint_t code)
{
    static const struct {
        wint_t code;
        Key key;
    } keys[] = {
        {KEY_UP, PRESS_UP},        {KEY_DOWN, PRESS_DOWN},     {KEY_LEFT, PRESS_LEFT},
        {KEY_RIGHT, PRESS_RIGHT},  {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},    {KEY_END, PRESS_END},       {KEY_BTAB, PRESS_BACK_TAB},
        {KEY_IC, PRESS_INSERT},    {KEY_ENTER, PRESS_ENTER},   {KEY_BACKSPACE, PRESS_BACKSPACE},
        {KEY_DC, PRESS_BACKSPACE}, {KEY_F(1), PRESS_HELP},     {KEY_RESIZE, PRESS_NOTHING},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i].code == code)
            return keys[i].key;
    return code == KEY_MOUSE ? from_mouse() : PRESS_UNKNOWN;
}

static Key from_sequence(const char *sequence)
{
    static const struct {
        const char *sequence;
        Key key;
    } keys[] = {
        {"A", PRESS_UP},         {"B", PRESS_DOWN},       {"C", PRESS_RIGHT},
        {"D", PRESS_LEFT},       {"H", PRESS_HOME},       {"F", PRESS_END},
        {"1~", PRESS_HOME},      {"4~", PRESS_END},       {"5~", PRESS_PAGE_UP},
        {"6~", PRESS_PAGE_DOWN}, {"3~", PRESS_BACKSPACE}, {"11~", PRESS_HELP},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(keys[i].sequence, sequence) == 0)
            return keys[i].key;
    return PRESS_UNKNOWN;
}

/* A key that this TERM does not know is taken whole, so that its digits never enter a value. */
static Key after_escape(void)
{
    wint_t next = 0;
    const int kind = get_wch(&next);
    if (kind == OK && next != '[' && next != 'O')
        unget_wch((wchar_t)next);
    else if (kind == KEY_CODE_YES)
        ungetch((int)next);
    if (kind != OK || (next != '[' && next != 'O'))
        return PRESS_ESCAPE;
    char sequence[SEQUENCE_LIMIT] = "";
    timeout(ESCAPE_DELAY_MS);
    for (size_t length = 0; length + 1 < sizeof sequence && get_wch(&next) == OK;) {
        sequence[length++] = (char)next;
        /* The Linux console's function keys have a second bracket; rxvt's may end in a dollar. */
        if ((next >= '@' && (next != '[' || length > 1)) || next == '$')
            break;
    }
    return from_sequence(sequence);
}

static Key take_key(void)
{
    wint_t code = 0;
    timeout(0);
    int kind = get_wch(&code);
    /* Some terminals send two characters for Enter. */
    if (kind == OK && after_return && (code == '\n' || code == '\0'))
        kind = get_wch(&code);
    if (kind == ERR)
        return PRESS_NOTHING;
    after_return = kind == OK && code == '\r';
    if (kind == KEY_CODE_YES)
        return from_curses(code);
    if (code == PRESS_ESCAPE)
        return after_escape();
    return code == '\n' ? PRESS_ENTER : code == '\b' ? PRESS_BACKSPACE : (Key)code;
}

Key terminal_read_key(Micros patience)
{
    const Key waiting = take_key();
    if (waiting != PRESS_NOTHING)
        return waiting;
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    poll(&input, 1, (int)(patience / MILLISECOND));
    /* With SIGHUP ignored, this is the only sign that the terminal has gone. */
    return (input.revents & (POLLHUP | POLLERR | POLLNVAL)) != 0 ? PRESS_HANG_UP : take_key();
}

bool key_is_text(Key key)
{
    return key >= ' ' && key < PRESS_UP && (key < PRESS_BACKSPACE || key >= 0xA0);
}
