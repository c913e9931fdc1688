// What people typed into an approval sheet is kept by serial, so that it need be typed only once.
#pragma once

#include <string>

#include "reports/first_article.hpp"

namespace reports {

/// Whether there is anything to store.
bool has_entries(const FirstArticleRequest& request);

/// `sheet` is what `typed` gave. Earlier entries stay on record.
void store_entries(db::Database& database, const FirstArticleRequest& typed, const FirstArticle& sheet,
                   const std::string& author);

/// Fills in what the sheet's request leaves out, from the newest entries first. The sheet must have its samples.
void add_stored_entries(db::Database& database, FirstArticle& sheet);

}  // namespace reports
