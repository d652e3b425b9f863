// Without a validator URL the page would send its address to Swagger's own server.
SwaggerUIBundle({ url: "/docs/openapi.json", dom_id: "#reference", validatorUrl: null, deepLinking: true });
