openapi: 3.1.0
info:
  title: ocrsearch
  version: "1"
  license: {name: MIT, identifier: MIT}
  description: >-
    Search, read and mend an archive whose OCR is bad. Reading is open; the rest needs a token from
    `ocrsearch token`. A span counts bytes of UTF-8 in the text as the engine read it. A page counts from 1.
paths:
  /openapi.json:
    get:
      operationId: describe
      summary: This description
      responses:
        "200": {description: OpenAPI, content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    Document: {name: id, in: path, required: true, description: "The document's id, percent-encoded: a slash is %2F.", schema: {type: string}}
    Serial: {name: id, in: path, required: true, schema: {type: integer}}
    Offset: {name: offset, in: query, schema: {type: integer, minimum: 0, default: 0}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
  responses:
    Error:
      description: Any error. 429 and 503 come with Retry-After.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Action:
      description: The change's entry in the log.
      content: {application/json: {schema: {$ref: "#/components/schemas/Action"}}}
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [code, message]
          properties:
            code: {type: string, description: Never changes.}
            message: {type: string, description: The cause in English and what to do.}
            value: {type: string, description: The part of the request at fault.}
            limit: {type: integer, description: The limit that was passed.}
    Span:
      type: object
      required: [start, end]
      properties:
        start: {type: integer}
        end: {type: integer}
    Box: {type: array, description: "Left, top, right and bottom, in the units of the page's width and height.", items: {type: number}, minItems: 4, maxItems: 4}
    Metadata: {type: object, additionalProperties: {type: string}}
    Action:
      type: object
      required: [id, time, author, kind, summary, count]
      properties:
        id: {type: integer, description: What undo takes. 0 if nothing changed.}
        time: {type: string, format: date-time}
        author: {type: string}
        kind: {type: string, enum: [import, delete, purge, correct, decide, dismiss, account, undo, redo]}
        summary: {type: string}
        count: {type: integer}
        target: {type: integer, description: The action that this undid or did again.}
        undone_by: {type: integer}
