paths:
  /search:
    get:
      operationId: search
      summary: Search for a query and its misreadings
      parameters:
        - {$ref: "#/components/parameters/Query"}
        - {$ref: "#/components/parameters/Mode"}
        - {$ref: "#/components/parameters/Threshold"}
        - {$ref: "#/components/parameters/Without"}
        - {$ref: "#/components/parameters/Ranked"}
        - {$ref: "#/components/parameters/Literal"}
        - {$ref: "#/components/parameters/From"}
        - {$ref: "#/components/parameters/To"}
        - {$ref: "#/components/parameters/Filters"}
        - {$ref: "#/components/parameters/Sort"}
        - {$ref: "#/components/parameters/Offset"}
        - {name: limit, in: query, description: 0 gives just the counts., schema: {type: integer, minimum: 0, maximum: 10000, default: 10}}
        - {name: facets, in: query, description: Count the hits by the metadata whose values recur., schema: {type: boolean}}
        - {name: facet, in: query, description: Count them by these fields., schema: {type: array, items: {type: string}}}
        - {name: histogram, in: query, description: Count them by date., schema: {type: boolean}}
        - {name: did_you_mean, in: query, schema: {type: boolean, default: true}}
      responses:
        "200":
          description: A page of hits and counts over all of them.
          content: {application/json: {schema: {$ref: "#/components/schemas/SearchResult"}}}
        default: {$ref: "#/components/responses/Error"}
  /search.csv:
    get:
      operationId: exportSearch
      summary: Every hit of a search, for a spreadsheet
      parameters:
        - {$ref: "#/components/parameters/Query"}
        - {$ref: "#/components/parameters/Mode"}
        - {$ref: "#/components/parameters/Threshold"}
        - {$ref: "#/components/parameters/Without"}
        - {$ref: "#/components/parameters/Ranked"}
        - {$ref: "#/components/parameters/Literal"}
        - {$ref: "#/components/parameters/From"}
        - {$ref: "#/components/parameters/To"}
        - {$ref: "#/components/parameters/Filters"}
        - {$ref: "#/components/parameters/Sort"}
      responses:
        "200": {description: UTF-8 with a byte order mark., content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /complete:
    get:
      operationId: complete
      summary: Complete the last term of what has been typed
      parameters:
        - {$ref: "#/components/parameters/Query"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 50, default: 8}}
      responses:
        "200":
          description: Terms and never their misreadings.
          content: {application/json: {schema: {type: object, required: [completions], properties: {completions: {type: array, items: {$ref: "#/components/schemas/Completion"}}}}}}
        default: {$ref: "#/components/responses/Error"}
  /documents/{id}/matches:
    get:
      operationId: listMatches
      summary: Every match of a search in one document
      parameters:
        - {$ref: "#/components/parameters/Document"}
        - {$ref: "#/components/parameters/Query"}
        - {$ref: "#/components/parameters/Mode"}
        - {$ref: "#/components/parameters/Threshold"}
        - {$ref: "#/components/parameters/Without"}
        - {$ref: "#/components/parameters/Ranked"}
        - {$ref: "#/components/parameters/Literal"}
      responses:
        "200":
          description: In the order of the text.
          content:
            application/json:
              schema:
                type: object
                required: [total, matches]
                properties:
                  total: {type: integer}
                  matches: {type: array, items: {$ref: "#/components/schemas/Match"}}
        default: {$ref: "#/components/responses/Error"}
components:
  parameters:
    Query: {name: q, in: query, schema: {type: string}}
    Mode: {name: mode, in: query, schema: {$ref: "#/components/schemas/Mode"}}
    Threshold: {name: threshold, in: query, description: Replaces the probability at which balanced or broad cuts., schema: {type: number, exclusiveMinimum: 0, maximum: 1}}
    Without: {name: without, in: query, description: Variants to switch off., schema: {type: array, items: {type: string}}}
    Ranked: {name: ranked, in: query, description: Take the query as a question., schema: {type: boolean}}
    Literal: {name: literal, in: query, description: Take the whole query as one phrase., schema: {type: boolean}}
    From: {name: from, in: query, description: "A year, a month or a day.", schema: {type: string}}
    To: {name: to, in: query, description: "A year, a month or a day.", schema: {type: string}}
    Filters:
      name: filters
      in: query
      description: "meta.FIELD=VALUE keeps the documents with that value. Repeat it for any of several values."
      explode: true
      schema: {type: object, propertyNames: {pattern: "^meta[.]"}, additionalProperties: {type: string}}
    Sort: {name: sort, in: query, schema: {type: string, enum: [relevance, oldest, newest, title, doubt], default: relevance}}
  schemas:
    Mode: {type: string, enum: [exact, clusters, balanced, broad], default: balanced}
    SearchResult:
      type: object
      required: [query, mode, total, missed, offset, hits]
      properties:
        query: {type: string}
        mode: {$ref: "#/components/schemas/Mode"}
        total: {type: integer, description: "The number of documents found, whatever the offset and the limit."}
        missed: {type: integer, description: "How many of them exact search would not have found."}
        offset: {type: integer}
        hits: {type: array, items: {$ref: "#/components/schemas/Hit"}}
        variants: {type: array, items: {$ref: "#/components/schemas/VariantCount"}}
        facets: {type: array, items: {$ref: "#/components/schemas/Facet"}}
        histogram: {$ref: "#/components/schemas/Histogram"}
        did_you_mean: {type: string, description: "A whole query."}
        notices: {type: array, items: {type: object, required: [code, message], properties: {code: {type: string}, value: {type: string}, message: {type: string}}}}
    Hit:
      type: object
      required: [id, score, probability, guessed, snippet, matches, match_count]
      properties:
        id: {type: string}
        title: {type: string}
        date: {type: string}
        meta: {$ref: "#/components/schemas/Metadata"}
        score: {type: number}
        probability: {type: number, description: "The chance that the document as printed answers the query."}
        guessed: {type: boolean, description: "Exact search would not have found it."}
        page: {type: integer}
        snippet:
          type: array
          description: Parts of plain text.
          items: {type: object, required: [text], properties: {text: {type: string}, match: {type: boolean}, guessed: {type: boolean}}}
        snippet_html: {type: string, description: "The snippet, escaped, with its matches in mark elements."}
        corrected: {type: boolean, description: "The snippet is from the corrected text."}
        matches: {type: array, items: {$ref: "#/components/schemas/Match"}}
        match_count: {type: integer}
    Match:
      type: object
      required: [term, text, probability, start, end]
      properties:
        term: {type: string}
        text: {type: string, description: "As the document has it."}
        variant: {type: string, description: "Set on a guessed match. It is what without takes."}
        probability: {type: number}
        reason:
          type: object
          required: [kind, text]
          properties: {kind: {type: string}, read: {type: string}, meant: {type: string}, count: {type: integer}, text: {type: string}}
        field: {type: string, description: "Absent for the document's text."}
        start: {type: integer}
        end: {type: integer}
        corrected: {$ref: "#/components/schemas/Span"}
        page: {type: integer}
        boxes: {type: array, items: {type: object, required: [page, box], properties: {page: {type: integer}, box: {$ref: "#/components/schemas/Box"}}}}
    VariantCount:
      type: object
      required: [term, variant, count, probability]
      properties:
        term: {type: string}
        variant: {type: string}
        count: {type: integer}
        probability: {type: number}
        "off": {type: boolean}
    Facet:
      type: object
      required: [field, values]
      properties:
        field: {type: string}
        values: {type: array, items: {type: object, required: [value, count], properties: {value: {type: string}, count: {type: integer}, selected: {type: boolean}}}}
        more: {type: integer}
    Histogram:
      type: object
      required: [unit, bars]
      properties:
        unit: {type: string, description: "century, decade, year, month or day."}
        bars: {type: array, items: {type: object, required: [label, from, to, count], properties: {label: {type: string}, from: {type: string}, to: {type: string}, count: {type: integer}}}}
        undated: {type: integer}
    Completion:
      type: object
      required: [term, query, count]
      properties:
        term: {type: string}
        query: {type: string, description: "What was typed, completed."}
        count: {type: integer}
