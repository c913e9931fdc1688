// The pieces that documents are put together from. None of them breaks across pages.
#pragma once

#include <string>
#include <vector>

#include "reports/pdf/canvas.hpp"

namespace reports::pdf {

Element text(std::string words, Style style = body);
Element bullet(std::string words, Style style = body);
Element stack(std::vector<Element> elements, double gap = 4);

/// Side by side, with the width shared by `weights`, or equally.
Element columns(std::vector<Element> elements, std::vector<double> weights = {}, double gap = 16);

/// `element`, indented by a fixed width that `lead` stands in.
Element hanging(Element lead, double indent, Element element);

/// Under a line of small capitals.
Element labelled(const std::string& name, Element element);

struct Fact {
    std::string name;
    std::string value;
};

/// Rows of labelled values. An empty value shows as a dash, and one of over five lines is cut short.
Element facts(const std::vector<Fact>& all, std::size_t per_row = 4);

/// A row of a few large figures.
Element figures(const std::vector<Fact>& all);

/// What the document comes to, in a word and a sentence.
Element banner(std::string_view word, std::string sentence, Tone tone);

Element tick_box(std::string words, bool ticked);

/// Lines for name, signature and date.
Element signatures(const std::vector<std::string>& roles);

struct Column {
    std::string name;
    double weight = 1;
    Align align = Align::left;
};

struct Cell {
    Cell(std::string words = "", Style look = small) : text(std::move(words)), style(look) {}
    Cell(const char* words) : Cell(std::string(words)) {}

    std::string text;
    Style style;
};

using Row = std::vector<Cell>;

struct Table {
    std::vector<Column> columns;
    std::vector<Row> rows;
};

Element table_head(const std::vector<Column>& all);
Element table_row(const std::vector<Column>& all, const Row& row);

/// A stored JPEG, as wide as there is room and no taller than `most_height`, or a note that it cannot be shown.
/// `bytes` must outlive the element.
Element picture(std::span<const std::uint8_t> bytes, double most_height);

/// A name, with a logo at the right unless that is empty. `logo` must have an image_size() and outlive the element.
Element letterhead(std::string name, std::span<const std::uint8_t> logo);

}  // namespace reports::pdf
