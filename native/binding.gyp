# Windows only. Elsewhere scripts/native.mjs calls the compiler itself, which needs no Python.
{
  "targets": [
    {
      "target_name": "earbar",
      "sources": ["src/addon.cpp"],
      "dependencies": ["<!(node -p \"require('node-addon-api').targets\"):node_addon_api_except"],
      "defines": ["NAPI_VERSION=8", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "msvs_settings": { "VCCLCompilerTool": { "AdditionalOptions": ["/std:c++20"] } }
    }
  ]
}
