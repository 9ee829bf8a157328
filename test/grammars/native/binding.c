// Hands the generated parser named by LANGUAGE to the native `tree-sitter` package.

#include <node_api.h>

void *LANGUAGE(void);

// The package accepts only a value with this tag.
static const napi_type_tag LANGUAGE_TAG = {0x8AF2E5212AD58ABF, 0xD5006CAD83ABBA16};

NAPI_MODULE_INIT() {
  napi_value language;
  napi_create_external(env, LANGUAGE(), NULL, NULL, &language);
  napi_type_tag_object(env, language, &LANGUAGE_TAG);
  napi_set_named_property(env, exports, "language", language);
  return exports;
}
