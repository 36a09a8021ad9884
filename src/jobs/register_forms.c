#include "jobs/register_forms.h"

#include <math.h>

#include "base/float32.h"
#include "base/text.h"

const char *const FORM_HEADINGS[FORM_COUNT] = {N_("Unsigned"),    N_("Signed"),      N_("Hex"),
                                               N_("Float hi-lo"), N_("Float lo-hi"), N_("Text")};

size_t register_form_count(RegisterArea area)
{
    return place_is_bit(area) ? 1 : FORM_COUNT;
}

uint32_t register_pair(const RegisterMap *map, uint32_t address, WordOrder order)
{
    const uint32_t first = map->cells[address].word;
    const uint32_t second = map->cells[address + 1].word;
    return order == ORDER_LOW_FIRST ? second << 16U | first : first << 16U | second;
}

static int printable(uint32_t byte)
{
    return byte >= ' ' && byte <= '~' ? (int)byte : '.';
}

static DecimalText spell_float(uint32_t bits)
{
    const double value = float32_value(bits);
    DecimalText out = float32_text(bits);
    /* Any two small integers make such a float, and its digits would hide the real ones. */
    if (value != 0 && fabs(value) < LEAST_LIKELY_FLOAT)
        text_copy(out.text, sizeof out.text, "~0");
    else if (isfinite(value) && value != 0)
        text_format(out.text, sizeof out.text,
                    fabs(value) >= 1e-3 && fabs(value) < 1e7 ? "%.7g" : "%.3e", value);
    return out;
}

DecimalText register_form(const RegisterMap *map, uint32_t address, RegisterForm form, Micros since)
{
    const uint16_t word = map->cells[address].word;
    DecimalText out = {""};
    if (form == FORM_UNSIGNED || form == FORM_SIGNED)
        return decimal_text((Decimal){form == FORM_SIGNED ? (int16_t)word : word, 0});
    if (form == FORM_HEX)
        text_format(out.text, sizeof out.text, "0x%04X", word);
    else if (form == FORM_TEXT)
        text_format(out.text, sizeof out.text, "%c%c", printable(word / 256U),
                    printable(word % 256U));
    else if (register_map_is_fresh(map, address, since) &&
             register_map_is_fresh(map, address + 1, since))
        out = spell_float(register_pair(
            map, address, form == FORM_FLOAT_LOW_FIRST ? ORDER_LOW_FIRST : ORDER_HIGH_FIRST));
    return out;
}

const char *register_key(const Node *node, RegisterArea area, uint32_t address)
{
    const Model *model = node->values.model;
    for (size_t i = 0; model != NULL && i < model->readable_count; i++)
        if (model->readable[i]->area == area && model->readable[i]->position == address)
            return model->readable[i]->key;
    return "";
}
