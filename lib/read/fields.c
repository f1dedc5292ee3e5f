/* The weights, places and groups of rows and features, in any format. */
#include "read/fields.h"

#include "base/decimal.h"
#include "read/columns.h"

const char *poly_field_name(const poly_reader *reader, poly_attribute field)
{
    if (field >= POLY_WEIGHT_FIELD)
        return field == POLY_WEIGHT_FIELD ? reader->weight : reader->group;
    bool placed = reader->want == POLY_POINTS || (reader->reads_units && reader->weight);
    return placed ? reader->roles.names[field == POLY_X_FIELD ? POLY_X_ROLE : POLY_Y_ROLE] : NULL;
}

const char *poly_field_option(poly_attribute field)
{
    return field == POLY_GROUP_FIELD    ? "--by"
           : field == POLY_WEIGHT_FIELD ? "--weight"
                                        : "--columns";
}

void poly_take_fields(poly_reader *reader, poly_draft *draft,
                      const poly_field_value values[POLY_FIELDS], long line)
{
    poly_point place = {values[POLY_X_FIELD].number, values[POLY_Y_FIELD].number};
    poly_reader_stand_in(reader, draft, poly_field_name(reader, POLY_X_FIELD) ? &place : NULL);
    if (reader->group && !draft->group.count)
        poly_reader_group(reader, draft, values[POLY_GROUP_FIELD].text);
    if (!reader->weight)
        return;
    poly_field_value weight = values[POLY_WEIGHT_FIELD];
    bool several = draft->lines.count > draft->weights.count + 1;
    if (!poly_draft_weigh(draft, weight.number, weight.text, line) || !several ||
        reader->noted_sharing)
        return;
    poly_reader_note(reader, line,
                     "shared the weight of a feature that has several points equally among them");
    reader->noted_sharing = true;
}

void poly_take_listed_fields(poly_reader *reader, poly_draft *draft, long line)
{
    poly_field_value values[POLY_FIELDS];
    for (poly_attribute k = 0; k < POLY_FIELDS; k++) {
        const char *text = poly_column_value(&draft->columns, poly_field_name(reader, k));
        values[k].text = text ? text : "";
        values[k].number = poly_number_in(values[k].text);
    }
    if (draft->columns.failed)
        poly_draft_no_memory(draft);
    bool has_geometry = draft->outline.rings.count || draft->lines.count;
    if (reader->weight && !*values[POLY_WEIGHT_FIELD].text && has_geometry)
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "the weight is missing: this feature has no number for \"%s\"",
                          poly_excerpt(reader->weight).text);
    poly_take_fields(reader, draft, values, line);
}
