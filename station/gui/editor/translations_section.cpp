#include <algorithm>
#include <array>
#include <set>

#include "specs/support/strings.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/search.hpp"

namespace station::gui {
namespace {

constexpr std::array translated_languages{specs::Language::zh_cn, specs::Language::zh_tw};
constexpr float language_label_width = 64;

std::string own_translation(const specs::Part& part, specs::Language into, const std::string& words) {
    const auto table = part.translations.find(into);
    if (table == part.translations.end()) {
        return {};
    }
    const auto found = table->second.find(words);
    return found == table->second.end() ? "" : found->second;
}

std::string shipped_translation(specs::Language into, const std::string& words) {
    const std::string translated = specs::spec_text(words).in(into);
    return translated == words ? "" : translated;
}

/// An empty translation leaves no trace, so that typing one and deleting it is no change to the spec.
void set_translation(specs::Part& part, specs::Language into, const std::string& words, const std::string& translated) {
    specs::Translations& table = part.translations[into];
    if (translated.empty()) {
        table.erase(words);
    } else {
        table[words] = translated;
    }
    if (table.empty()) {
        part.translations.erase(into);
    }
}

/// What an operator reads in that language: the spec's own translation, or else the shipped one.
std::string translation_in_force(const specs::Part& part, specs::Language into, const std::string& words) {
    const std::string own = own_translation(part, into, words);
    return own.empty() ? shipped_translation(into, words) : own;
}

/// The texts that have a translation but are no longer in the spec.
std::set<std::string> left_over_texts(const specs::Part& part, const std::vector<std::string>& in_use) {
    std::set<std::string> texts;
    for (const auto& [into, table] : part.translations) {
        for (const auto& [words, translated] : table) {
            if (std::ranges::count(in_use, words) == 0) {
                texts.insert(words);
            }
        }
    }
    return texts;
}

void draw_translation_cell(Form& form, Box box, specs::Language into, const std::string& words) {
    draw_text(box.cut_left(px(language_label_width), px(8)), verbatim(own_name_of(into)), {Face::small, colour::muted});
    const std::string key = specs::translation_key(into, words);
    const auto set = [&](specs::Part& part, const std::string& typed) {
        set_translation(part, into, words, specs::trim(typed));
    };
    form.words_cell(
        box, key, own_translation(form.part, into, words),
        [&](const std::string& typed) { form.draft.type(key, typed, set); }, shipped_translation(into, words));
}

/// Short texts have their two cells side by side. That goes by the original, so that no cell moves while it is typed
/// in.
void draw_translation_cells(Form& form, const std::string& words) {
    if (text_size(words).x < share_of_row(2) - px(language_label_width + 40)) {
        Line line;
        draw_translation_cell(form, line.box.cut_left((line.box.width() - px(gap)) / 2), translated_languages[0],
                              words);
        draw_translation_cell(form, line.box, translated_languages[1], words);
        return;
    }
    for (const specs::Language into : translated_languages) {
        draw_translation_cell(form, Line().box, into, words);
    }
}

void draw_translation_problems(const Form& form, const std::string& words) {
    for (const specs::Language into : translated_languages) {
        form.messages(specs::translation_key(into, words));
    }
}

void draw_left_over(Form& form, const std::string& words) {
    {
        Line line;
        if (button_in(line.right(96), {tr("Remove"), words}, {.look = Look::quiet})) {
            form.editing->drop_keyboard();
            form.draft.change([&](specs::Part& part) {
                for (const specs::Language into : translated_languages) {
                    set_translation(part, into, words, "");
                }
            });
        }
        draw_text(line.box, words, {.colour = colour::doubt});
    }
    draw_translation_cells(form, words);
    draw_translation_problems(form, words);
}

}  // namespace

void draw_translations(Form& form, Box box) {
    const Area card("translations", box, colour::card);
    const std::vector<std::string> texts = specs::texts_of(form.part);
    const auto is_untranslated = [&](const std::string& words) {
        return std::ranges::any_of(translated_languages, [&](specs::Language into) {
            return translation_in_force(form.part, into, words).empty();
        });
    };
    std::string& search = form.editing->translation_search;
    {
        Line line;
        const Box search_box = line.right(320);
        draw_text(line.left(160), tr("Translations"), {Face::heading});
        if (const auto missing = std::ranges::count_if(texts, is_untranslated); missing > 0) {
            draw_text(line.box, tr_n("{} text lacks a translation", "{} texts lack a translation", missing),
                      {Face::small, colour::doubt});
        }
        place_at(search_box);
        text_field(unlabelled("Search translations"), search,
                   {.width = search_box.width(), .height = search_box.height(), .hint = tr("Search")});
    }
    hint(
        tr("Operators and reports get these words in their own language. Grey words are the shipped, model-made "
           "translation, which holds until you type another. A text without one is shown as written."));
    const Area rows("translation rows", remaining_box());
    form.messages("translations");
    for (const std::string& words : texts) {
        if (matches({words, shipped_translation(specs::Language::zh_cn, words),
                     shipped_translation(specs::Language::zh_tw, words)},
                    search)) {
            rule();
            text(words, Face::body, is_untranslated(words) ? colour::doubt : colour::text);
            draw_translation_cells(form, words);
            draw_translation_problems(form, words);
        }
    }
    for (const std::string& words : left_over_texts(form.part, texts)) {
        rule();
        draw_left_over(form, words);
    }
}

}  // namespace station::gui
