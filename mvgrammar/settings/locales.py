"""d3's locales, which vl-convert carries."""

from functools import cache

from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.locales import Locale

# d3 has dates for fewer countries than numbers.
_SAME_DATES = {"ar": "ar-EG", "en": "en-GB", "pt": "pt-BR"}


@cache
def locale_of(name: str) -> Locale:
    import vl_convert

    try:
        number = vl_convert.get_format_locale(name)  # type: ignore[arg-type]
    except (ValueError, TypeError):
        raise DataError(
            f"locale={quote(name)} is not one of d3's, such as 'de-DE', 'fr-FR' or 'pt-BR'."
        ) from None
    language = name.partition("-")[0]
    for other in (name, _SAME_DATES.get(language, f"{language}-{language.upper()}")):
        try:
            return Locale(name, number, vl_convert.get_time_format_locale(other))  # type: ignore[arg-type]
        except ValueError:
            continue
    return Locale(name, number, None)
