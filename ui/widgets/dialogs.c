#include "ui/widgets/dialogs.h"

#include <stdlib.h>
#include <string.h>

#include "base/language.h"
#include "base/memory.h"
#include "base/text.h"

enum { TITLE_SIZE = 128, BOX_WIDTH = 72, CHOICE_ROWS = 12 };

static Dialog *open_dialog;

void dialog_open(Dialog *dialog)
{
    free(open_dialog);
    open_dialog = dialog;
}

void dialog_close(void)
{
    dialog_open(NULL);
}

Dialog *dialog_current(void)
{
    return open_dialog;
}

Area dialog_box(Area body, int rows, int width, const char *title)
{
    const int height = LESSER(rows + 2, body.height);
    width = LESSER(GREATER(width, draw_width(title) + 4), body.width);
    return draw_box((Area){body.top + (body.height - height) / 2,
                           body.left + (body.width - width) / 2, height, width},
                    title);
}

typedef struct {
    Dialog dialog;
    char title[TITLE_SIZE];
    void (*answered)(Console *console, bool yes); /* NULL for a notice */
    Style style;
    List lines; /* the cursor is the first line shown */
    char text[];
} Question;

/* From that line on. Returns the rows that they need; with a height of 0 it only counts. */
static int draw_lines(Area area, Style style, const char *text, size_t first)
{
    char *copy = memory_copy_text(text);
    int rows = 0;
    size_t number = 0;
    for (char *rest = copy; rest != NULL; number++) {
        const char *line = text_cut_line(&rest);
        if (number < first)
            continue;
        const int needed = draw_wrapped(area, style, line);
        area_take_top(&area, GREATER(needed, 1));
        rows += GREATER(needed, 1);
    }
    free(copy);
    return rows;
}

static void draw_question(Console *console, Dialog *dialog, Area body)
{
    (void)console;
    Question *question = (Question *)dialog;
    const bool is_notice = question->answered == NULL;
    const int rows = draw_lines((Area){.width = BOX_WIDTH - 4}, STYLE_PLAIN, question->text, 0);
    Area inside = dialog_box(body, rows + 2, BOX_WIDTH, question->title);
    const Area last = area_take_bottom(&inside, 1);
    area_take_bottom(&inside, 1);
    draw_text(last, STYLE_HEADING, is_notice ? _("Enter closes this.") : _("y: yes   n: no"));
    List *lines = &question->lines;
    const bool has_more =
        draw_lines(inside, question->style, question->text, lines->cursor) > inside.height;
    /* Any line may take two rows. */
    lines->height = (size_t)GREATER(inside.height / 2, 1);
    lines->count = lines->cursor + 1 + (has_more ? lines->height : 0);
    if (rows > inside.height)
        draw_right(last, STYLE_WARNING,
                   has_more ? _("More below: Down, Space") : _("End of the list"));
}

static void answer_question(Console *console, Dialog *dialog, Key key)
{
    void (*answered)(Console *, bool) = ((Question *)dialog)->answered;
    const bool yes = key == 'y' || key == 'Y';
    if (key == PRESS_ESCAPE ||
        (answered != NULL ? yes || key == 'n' || key == 'N' : key == PRESS_ENTER)) {
        dialog_close();
        if (answered != NULL)
            answered(console, yes);
    } else {
        list_move(&((Question *)dialog)->lines, keys_motion(key));
    }
}

void dialog_confirm(const char *title, const char *text, const char *keys,
                    void (*answered)(Console *console, bool yes))
{
    const size_t size = strlen(text) + 1;
    Question *question = memory_new(1, sizeof *question + size);
    question->dialog = (Dialog){draw_question, answer_question, keys};
    question->answered = answered;
    question->style = answered != NULL ? STYLE_STRONG : STYLE_ALARM;
    text_copy(question->title, sizeof question->title, title);
    memcpy(question->text, text, size);
    dialog_open(&question->dialog);
}

void dialog_notice(const char *title, const char *text)
{
    dialog_confirm(title, text, _("Enter Close"), NULL);
}

void dialog_inform(const char *title, const char *text)
{
    dialog_notice(title, text);
    ((Question *)dialog_current())->style = STYLE_PLAIN;
}

typedef struct {
    Dialog dialog;
    char title[TITLE_SIZE];
    Input input;
    bool is_offer; /* the text is not the user's yet */
    bool may_be_empty;
    void (*entered)(Console *console, const char *text);
    /* For a choice. */
    void (*picked)(Console *console, size_t place); /* in place of `entered` */
    List list;
    size_t count;
    const char *names[];
} Prompt;

static void draw_prompt(Console *console, Dialog *dialog, Area body)
{
    (void)console;
    const Prompt *prompt = (Prompt *)dialog;
    input_draw(&prompt->input, dialog_box(body, 1, BOX_WIDTH, prompt->title));
}

static void finish_prompt(Console *console, const Prompt *prompt, const char *text)
{
    void (*entered)(Console *, const char *) = prompt->entered;
    Input copy;
    text_copy(copy.text, sizeof copy.text, text);
    dialog_close();
    entered(console, text_trim(copy.text));
}

static void type_into_prompt(Console *console, Dialog *dialog, Key key)
{
    Prompt *prompt = (Prompt *)dialog;
    if (prompt->is_offer && key_is_text(key))
        prompt->input.text[0] = '\0';
    prompt->is_offer = prompt->is_offer && !key_is_text(key) && key != PRESS_BACKSPACE;
    if (key == PRESS_ESCAPE)
        dialog_close();
    else if (key == PRESS_ENTER && (prompt->may_be_empty || prompt->input.text[0] != '\0'))
        finish_prompt(console, prompt, prompt->input.text);
    else
        input_take(&prompt->input, key);
}

static Prompt *open_prompt(Dialog dialog, const char *title, size_t names,
                           void (*entered)(Console *console, const char *text))
{
    Prompt *prompt = memory_new(1, sizeof *prompt + names * sizeof(const char *));
    prompt->dialog = dialog;
    prompt->entered = entered;
    text_copy(prompt->title, sizeof prompt->title, title);
    dialog_open(&prompt->dialog);
    return prompt;
}

void dialog_prompt(const char *title, const char *start,
                   void (*entered)(Console *console, const char *text))
{
    Prompt *prompt =
        open_prompt((Dialog){draw_prompt, type_into_prompt, _("Enter OK|Ctrl-U Clear|Esc Cancel")},
                    title, 0, entered);
    text_copy(prompt->input.text, sizeof prompt->input.text, start);
}

void dialog_edit(const char *title, const char *text,
                 void (*entered)(Console *console, const char *text))
{
    dialog_prompt(title, text, entered);
    ((Prompt *)dialog_current())->may_be_empty = true;
}

void dialog_offer(const char *title, const char *offer,
                  void (*entered)(Console *console, const char *text))
{
    dialog_prompt(title, offer, entered);
    ((Prompt *)dialog_current())->is_offer = true;
}

/* Of the names that match what was typed, the one in that row; or the count. */
static size_t matching(const Prompt *prompt, size_t row)
{
    size_t place = 0;
    while (place < prompt->count &&
           (!text_contains_spelt(prompt->names[place], prompt->input.text) || row-- > 0))
        place++;
    return place;
}

static void draw_choice(Console *console, Dialog *dialog, Area body)
{
    (void)console;
    Prompt *prompt = (Prompt *)dialog;
    size_t count = 0;
    int width = BOX_WIDTH / 2;
    for (size_t i = 0; i < prompt->count; i++) {
        count += text_contains_spelt(prompt->names[i], prompt->input.text);
        width = GREATER(width, draw_width(prompt->names[i]) + 6);
    }
    Area inside =
        dialog_box(body, (int)LESSER(prompt->count, CHOICE_ROWS) + 1, width, prompt->title);
    const Area typed = area_take_top(&inside, 1);
    input_draw(&prompt->input, area_columns(typed, draw_text(typed, STYLE_FAINT, _("Find: ")), 0));
    const size_t end = list_fit(&prompt->list, count, inside.height);
    for (size_t row = prompt->list.first; row < end; row++) {
        Style style = STYLE_PLAIN;
        const Area place = list_row(&prompt->list, inside, row, &style);
        draw_text(place, style, prompt->names[matching(prompt, row)]);
    }
}

/* A short menu is not searched by a first j or k. */
static bool moves_instead(const Prompt *prompt, Key key)
{
    return (key == 'j' || key == 'k') && prompt->input.text[0] == '\0' &&
           prompt->count <= CHOICE_ROWS / 2;
}

static void finish_choice(Console *console, const Prompt *prompt, size_t place)
{
    void (*picked)(Console *, size_t) = prompt->picked;
    if (picked == NULL) {
        finish_prompt(console, prompt, prompt->names[place]);
        return;
    }
    dialog_close();
    picked(console, place);
}

static void type_into_choice(Console *console, Dialog *dialog, Key key)
{
    Prompt *prompt = (Prompt *)dialog;
    const size_t place = matching(prompt, prompt->list.cursor);
    if (key == PRESS_ESCAPE)
        dialog_close();
    else if (key == PRESS_ENTER && place < prompt->count)
        finish_choice(console, prompt, place);
    else if (!moves_instead(prompt, key) && input_take(&prompt->input, key))
        prompt->list.cursor = 0;
    else
        list_move(&prompt->list, keys_motion(key));
}

void dialog_choose(const char *title, const char *const *names, size_t count, size_t current,
                   void (*chosen)(Console *console, const char *name))
{
    Prompt *prompt = open_prompt(
        (Dialog){draw_choice, type_into_choice, _("Up/Down Move|Enter Choose|Esc Cancel")}, title,
        count, chosen);
    memcpy(prompt->names, names, count * sizeof *names);
    prompt->count = count;
    prompt->list.cursor = current;
}

void dialog_list(const char *title, const char *const *names, size_t count,
                 void (*picked)(Console *console, size_t place))
{
    dialog_choose(title, names, count, 0, NULL);
    ((Prompt *)dialog_current())->picked = picked;
}

void dialog_menu(const char *title, const char *const *entries, size_t count,
                 void (*picked)(Console *console, size_t place))
{
    dialog_list(title, entries, count, picked);
    Prompt *prompt = (Prompt *)dialog_current();
    for (size_t i = 0; i < count; i++)
        prompt->names[i] = _(entries[i]);
}
