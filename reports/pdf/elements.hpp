// The pieces that documents are put together from. None of them breaks across pages.
#pragma once

#include <concepts>
#include <utility>
#include <vector>

#include "reports/pdf/canvas.hpp"

namespace reports::pdf {

Element text(Text words, Style style = body);
Element bullet(Text words, Style style = body);
Element stack(std::vector<Element> elements, double gap = 4);

/// Side by side, with the width shared by `weights`, or equally.
Element columns(std::vector<Element> elements, std::vector<double> weights = {}, double gap = 16);

/// `element`, indented by a fixed width that `lead` stands in.
Element hanging(Element lead, double indent, Element element);

/// Under a line of small capitals.
Element labelled(const Text& name, Element element);

struct Fact {
    Text name;
    Text value;
};

/// Rows of labelled values. An empty value shows as a dash, and one of over five lines is cut short.
Element facts(const std::vector<Fact>& all, std::size_t per_row = 4);

/// A row of a few large figures.
Element figures(const std::vector<Fact>& all);

/// What the document comes to, in a word and a sentence.
Element banner(Text word, Text sentence, Tone tone);

Element tick_box(Text words, bool ticked);

/// Lines for name, signature and date.
Element signatures(const std::vector<Text>& roles);

struct Column {
    Text name;
    double weight = 1;
    Align align = Align::left;
};

struct Cell {
    Cell() = default;

    template <std::convertible_to<Text> Words>
    Cell(Words&& words, Style look = small) : text(std::forward<Words>(words)), style(look) {}

    Text text;
    Style style = small;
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
Element letterhead(Text name, std::span<const std::uint8_t> logo);

}  // namespace reports::pdf
