package dev.avrohttp.internal.exact.jackson;

/** The list that {@link KnownFields} goes by. Read what Jackson does with a field before you add it here. */
final class KnownClasses {
    /**
     * Each class that is taken over, and each of their superclasses that has fields, with the fields that it has in any Jackson from 3.0
     * to 3.3. Compiled code does not do what a field with an exclamation mark asks for, so that one must not be set.
     */
    static final String LIST = """
            core.StreamReadConstraints _maxDocLen _maxNameLen _maxNestingDepth _maxNumLen _maxStringLen _maxTokenCount
            core.StreamWriteConstraints _maxNestingDepth
            core.TokenStreamFactory _errorReportConfiguration _factoryFeatures _formatReadFeatures
                _formatWriteFeatures _recyclerPool _streamReadConstraints _streamReadFeatures _streamWriteConstraints
                _streamWriteFeatures
            core.base.DecorableTSFactory !_generatorDecorators !_inputDecorator !_outputDecorator
            core.json.JsonFactory _byteSymbolCanonicalizer !_characterEscapes _maximumNonEscapedChar _quoteChar
                _rootCharSymbols _rootValueSeparator
            databind.DeserializationConfig _abstractTypeResolvers _coercionConfigs _deserFeatures _formatReadFeatures
                _problemHandlers _streamReadFeatures
            databind.ObjectMapper _deserializationConfig _deserializationContexts _injectableValues _rootDeserializers
                _savedBuilderState _serializationConfig _serializationContexts _streamFactory _typeFactory
            databind.SerializationConfig _defaultPrettyPrinter _filterProvider _formatWriteFeatures
                !_generatorInitializer _serFeatures _streamWriteFeatures
            databind.cfg.BaseSettings _accessorNaming _annotationIntrospector _cacheProvider _ctorDetector _dateFormat
                _defaultBase64 _defaultTyper _enumNamingStrategy _handlerInstantiator _locale _nodeFactory
                _propertyNamingStrategy _timeZone _typeValidator
            databind.cfg.MapperConfig _base _mapperFeatures
            databind.cfg.MapperConfigBase _attributes _classIntrospector _configOverrides _datatypeFeatures _mixIns
                _rootName _rootNames _subtypeResolver _typeFactory _typeResolverProvider _view
            databind.deser.AbstractDeserializer _acceptBoolean _acceptDouble _acceptInt _acceptString
                _backRefProperties _baseType _objectIdReader _properties
            databind.deser.CreatorProperty _annotated _creatorIndex _fallbackSetter _fallbackSetterTypeMatches
                _ignorable _injectableValue
            databind.deser.SettableAnyProperty !_failOnNulls _keyDeserializer _nullProvider _property _setter
                _setterIsField !_skipNulls _type _valueDeserializer _valueTypeDeserializer
            databind.deser.SettableAnyProperty$MapFieldAnyProperty _valueInstantiator
            databind.deser.SettableAnyProperty$MapParameterAnyProperty _parameterIndex _valueInstantiator
            databind.deser.SettableAnyProperty$MethodAnyProperty
            databind.deser.SettableBeanProperty _contextAnnotations _managedReferenceName _nullProvider _objectIdInfo
                _propName _propertyIndex _type _valueDeserializer _valueTypeDeserializer _viewMatcher _wrapperName
            databind.deser.SettableBeanProperty$Delegating delegate
            databind.deser.bean.BeanDeserializer _currentlyTransforming _propNameMatcher _propsByIndex
                _recordAccessors
            databind.deser.bean.BeanDeserializerBase _anySetter _arrayDelegateDeserializer _backRefs _beanProperties
                _beanType _creatorBeingResolved _delegateDeserializer _externalTypeIdHandler
                _hasUpdateablePropertiesFlag _ignorableProps _ignoreAllUnknown _includableProps _injectables
                _needViewProcesing _nonStandardCreation _objectIdReader _propertiesContextualized
                _propertyBasedCreator _serializationShape _subDeserializers _unwrappedPropertyHandler
                _valueInstantiator _vanillaProcessing
            databind.deser.bean.BuilderBasedDeserializer _buildMethod _currentlyTransforming _propertiesByIndex
                _propertyNameMatcher _targetType
            databind.deser.bean.PropertyBasedCreator _aliasLookup _filteredLookup _hasManagedReferenceProperties
                _injectablePropIndexes _propertiesInOrder _propertyCount _propertyLookup _valueInstantiator
            databind.deser.impl.MethodProperty _annotated _setter _setterReturn _skipNulls
            databind.deser.jackson.BaseNodeDeserializer _mergeArrays _mergeObjects _supportsUpdates
            databind.deser.jackson.JsonNodeDeserializer
            databind.deser.jackson.JsonNodeDeserializer$ArrayDeserializer
            databind.deser.jackson.JsonNodeDeserializer$ObjectDeserializer
            databind.deser.jdk.CollectionDeserializer _classInfo _delegateDeserializer _valueDeserializer
                _valueInstantiator _valueTypeDeserializer
            databind.deser.jdk.EnumDeserializer _caseInsensitive _enumDefaultValue _enumsByIndex _hasAsValueAnnotation
                _isFromIntValue _lookupByEnumNaming _lookupByName _lookupByNumericIndex _lookupByToString
                _useDefaultValueForUnknownEnum _useNullForUnknownEnum _useNumericIndexForNumbers
            databind.deser.jdk.EnumMapDeserializer !_delegateDeserializer _enumClass !_ignorableProperties
                !_includableProperties !_inclusionChecker _keyDeserializer !_propertyBasedCreator _valueDeserializer
                _valueInstantiator _valueTypeDeserializer
            databind.deser.jdk.EnumSetDeserializer _enumDeserializer _enumType _nullProvider _skipNullValues
                _unwrapSingle
            databind.deser.jdk.FactoryBasedEnumDeserializer _creatorProps _defaultValue _deser _factory _hasArgs
                _inputType _propCreator _valueInstantiator
            databind.deser.jdk.MapDeserializer _checkDupSquash _delegateDeserializer _hasDefaultCreator
                _ignorableProperties _includableProperties _inclusionChecker _keyDeserializer _mergeValues
                _propertyBasedCreator _standardStringKey _valueDeserializer _valueInstantiator _valueTypeDeserializer
            databind.deser.jdk.NumberDeserializers$BigDecimalDeserializer
            databind.deser.jdk.NumberDeserializers$BooleanDeserializer
            databind.deser.jdk.NumberDeserializers$ByteDeserializer
            databind.deser.jdk.NumberDeserializers$DoubleDeserializer
            databind.deser.jdk.NumberDeserializers$FloatDeserializer
            databind.deser.jdk.NumberDeserializers$IntegerDeserializer
            databind.deser.jdk.NumberDeserializers$LongDeserializer
            databind.deser.jdk.NumberDeserializers$NumberDeserializer
            databind.deser.jdk.NumberDeserializers$PrimitiveOrWrapperDeserializer _emptyValue _logicalType _nullValue
                _primitive
            databind.deser.jdk.NumberDeserializers$ShortDeserializer
            databind.deser.jdk.ObjectArrayDeserializer _elementClass _elementDeserializer _elementTypeDeserializer
                _emptyValue _untyped
            databind.deser.jdk.PrimitiveArrayDeserializers _emptyValue _nuller _unwrapSingle
            databind.deser.jdk.PrimitiveArrayDeserializers$ByteDeser
            databind.deser.jdk.PrimitiveArrayDeserializers$DoubleDeser
            databind.deser.jdk.PrimitiveArrayDeserializers$FloatDeser
            databind.deser.jdk.PrimitiveArrayDeserializers$IntDeser
            databind.deser.jdk.PrimitiveArrayDeserializers$LongDeser
            databind.deser.jdk.StringArrayDeserializer _elementDeserializer _nullProvider _skipNullValues
                _unwrapSingle
            databind.deser.jdk.StringCollectionDeserializer _classInfo _delegateDeserializer _valueDeserializer
                _valueInstantiator
            databind.deser.jdk.StringDeserializer
            databind.deser.jdk.UUIDDeserializer
            databind.deser.jdk.UntypedObjectDeserializerNR _nonMerging
            databind.deser.std.ContainerDeserializerBase _containerType _nullProvider _skipNullValues _unwrapSingle
            databind.deser.std.ReferenceTypeDeserializer _fullType _valueDeserializer _valueInstantiator
                _valueTypeDeserializer
            databind.deser.std.StdDeserializer _valueClass _valueType
            databind.deser.std.StdValueInstantiator _arrayDelegateArguments _arrayDelegateCreator _arrayDelegateType
                _constructorArguments _defaultCreator _delegateArguments _delegateCreator _delegateType
                _fromBigDecimalCreator _fromBigIntegerCreator _fromBooleanCreator _fromDoubleCreator _fromIntCreator
                _fromLongCreator _fromStringCreator _valueClass _valueType _valueTypeDesc _withArgsCreator
            databind.ext.javatime.deser.InstantDeserializer _adjustToContextTZOverride _readTimestampsAsNanosOverride
                adjust fromMilliseconds fromNanoseconds parsedToValue replaceZeroOffsetAsZ
            databind.ext.javatime.deser.JSR310DateTimeDeserializerBase _formatter _shape
            databind.ext.javatime.deser.JSR310DeserializerBase _isLenient
            databind.ext.javatime.deser.LocalDateDeserializer
            databind.ext.javatime.deser.LocalDateTimeDeserializer _readTimestampsAsNanosOverride
            databind.ext.javatime.ser.InstantSerializer
            databind.ext.javatime.ser.InstantSerializerBase defaultFormat getEpochMillis getEpochSeconds
                getNanoseconds
            databind.ext.javatime.ser.JSR310FormattedSerializerBase _formatter _integerListType _shape _useNanoseconds
                _useTimestamp
            databind.ext.javatime.ser.LocalDateSerializer
            databind.ext.javatime.ser.LocalDateTimeSerializer
            databind.ext.javatime.ser.OffsetDateTimeSerializer
            databind.ext.jdk8.Jdk8OptionalDeserializer
            databind.ext.jdk8.Jdk8OptionalSerializer
            databind.introspect.ConcreteBeanPropertyBase _aliases _metadata
            databind.json.JsonMapper
            databind.jsontype.impl.AsExistingPropertyTypeSerializer _typePropertyName
            databind.jsontype.impl.AsPropertyTypeDeserializer _inclusion _msgForMissingId _strictTypeIdHandling
            databind.jsontype.impl.AsPropertyTypeSerializer _typePropertyName
            databind.jsontype.impl.ClassNameIdResolver _allowedSubtypes _subTypeValidator
            databind.jsontype.impl.MinimalClassNameIdResolver _basePackageName _basePackagePrefix
            databind.jsontype.impl.SimpleNameIdResolver _caseInsensitive _idToType _typeToId
            databind.jsontype.impl.TypeDeserializerBase _baseType _defaultImpl _defaultImplDeserializer _deserializers
                _idResolver _property _typeIdVisible _typePropertyName
            databind.jsontype.impl.TypeIdResolverBase _baseType
            databind.jsontype.impl.TypeNameIdResolver _caseInsensitive _idToType _typeToId
            databind.jsontype.impl.TypeSerializerBase _idResolver _property !_skipTypeIdFor
            databind.node.ArrayNode _children
            databind.node.BooleanNode _value
            databind.node.ContainerNode _nodeFactory
            databind.node.DecimalNode _value
            databind.node.DoubleNode _value
            databind.node.FloatNode _value
            databind.node.IntNode _value
            databind.node.LongNode _value
            databind.node.NullNode
            databind.node.ObjectNode _children
            databind.node.StringNode _value
            databind.ser.AnyGetterWriter _accessor _anyGetter _anySerializer _inclusionChecker _mapSerializer
                _property _serializer
            databind.ser.BeanPropertyWriter _accessor !_applyView _cfgSerializationType _contextAnnotations
                _declaredType _dynamicSerializers _includeInViews _inclusion _internalSettings _member _name
                _nonTrivialBaseType _nullSerializer _serializer _suppressNulls _suppressableValue _typeSerializer
                _wrapperName
            databind.ser.BeanSerializer
            databind.ser.UnrolledBeanSerializer _prop1 _prop2 _prop3 _prop4 _prop5 _prop6 _propCount
            databind.ser.bean.BeanSerializerBase _beanType _filteredProps _objectIdWriter _propertyFilterId _props
                _serializationShape _typeId
            databind.ser.impl.TypeWrappedSerializer _serializer _typeSerializer
            databind.ser.impl.UnknownSerializer
            databind.ser.jackson.JacksonSerializableSerializer
            databind.ser.jackson.JsonValueSerializer _accessor _emptyCheckDisabled _forceTypeInformation
                _ignoredProperties _staticTyping _valueType
            databind.ser.jdk.BooleanSerializer _forPrimitive
            databind.ser.jdk.ByteArraySerializer
            databind.ser.jdk.CollectionSerializer _maybeEnumSet
            databind.ser.jdk.EnumSerializer _enumValuesToWrite _serializeAsIndex _serializeAsNumber _values
                _valuesByEnumNaming _valuesByToString
            databind.ser.jdk.EnumSetSerializer
            databind.ser.jdk.IndexedListSerializer
            databind.ser.jdk.IndexedStringListSerializer
            databind.ser.jdk.JDKArraySerializers$DoubleArraySerializer
            databind.ser.jdk.JDKArraySerializers$FloatArraySerializer
            databind.ser.jdk.JDKArraySerializers$IntArraySerializer
            databind.ser.jdk.JDKArraySerializers$LongArraySerializer
            databind.ser.jdk.JDKKeySerializers$Dynamic _dynamicSerializers
            databind.ser.jdk.JDKKeySerializers$StringKeySerializer
            databind.ser.jdk.MapSerializer _filterId _ignoredEntries _includedEntries _inclusionChecker _keySerializer
                _keyType _sortKeys _suppressNulls _suppressableValue _valueSerializer _valueType _valueTypeIsStatic
                _valueTypeSerializer
            databind.ser.jdk.NumberSerializer _isInt
            databind.ser.jdk.NumberSerializers$Base _isInt _numberType _schemaType
            databind.ser.jdk.NumberSerializers$DoubleSerializer
            databind.ser.jdk.NumberSerializers$FloatSerializer
            databind.ser.jdk.NumberSerializers$IntLikeSerializer
            databind.ser.jdk.NumberSerializers$IntegerSerializer
            databind.ser.jdk.NumberSerializers$LongSerializer
            databind.ser.jdk.NumberSerializers$ShortSerializer
            databind.ser.jdk.ObjectArraySerializer _elementSerializer _elementType _staticTyping _valueTypeSerializer
            databind.ser.jdk.StaticListSerializerBase _rawElementType _suppressNulls _suppressableValue _unwrapSingle
            databind.ser.jdk.StringArraySerializer _elementSerializer
            databind.ser.jdk.StringCollectionSerializer
            databind.ser.jdk.StringSerializer
            databind.ser.jdk.UUIDSerializer _asBinary
            databind.ser.std.ArraySerializerBase _suppressNulls _suppressableValue _unwrapSingle
            databind.ser.std.AsArraySerializerBase _elementSerializer _elementType _staticTyping _suppressNulls
                _suppressableValue _unwrapSingle _valueTypeSerializer
            databind.ser.std.NullSerializer
            databind.ser.std.ReferenceTypeSerializer _referredType _suppressNulls _suppressableValue _unwrapper
            databind.ser.std.StdContainerSerializer _dynamicValueSerializers _property
            databind.ser.std.StdConvertingSerializer _converter _delegateSerializer _delegateType
                _dynamicValueSerializers _property
            databind.ser.std.StdDelegatingSerializer _converter _delegateSerializer _delegateType
                _dynamicValueSerializers _property
            databind.ser.std.StdDynamicSerializer _dynamicValueSerializers _property _valueSerializer
                _valueTypeSerializer
            databind.ser.std.StdSerializer _handledType
            """;

    /** The same for the modules in {@link JacksonModules}. */
    static final String MODULES = """
            datatype.hibernate7.Hibernate7ProxySerializer _dynamicSerializers _forceLazyLoading _mapping
                _nullMissingEntities _property _serializeIdentifier !_unwrapper _wrappedIdentifier
            datatype.hibernate7.PersistentCollectionSerializer _features _originalType _serializer _sessionFactory
            module.blackbird.deser.OptimizedSettableBeanProperty _skipNulls broken
            module.blackbird.deser.OptimizedValueInstantiator _optimizedArgsCreator _optimizedDefaultCreator
            module.blackbird.deser.SettableBooleanProperty _optimizedSetter
            module.blackbird.deser.SettableIntProperty _optimizedSetter
            module.blackbird.deser.SettableLongProperty _optimizedSetter
            module.blackbird.deser.SettableObjectProperty _optimizedSetter
            module.blackbird.deser.SettableStringProperty _optimizedSetter
            module.blackbird.deser.SuperSonicBeanDeserializer _orderedProperties _orderedPropertyNames
            module.blackbird.ser.BooleanPropertyWriter _acc _suppressableBoolean _suppressableSet
            module.blackbird.ser.IntPropertyWriter _acc _suppressableInt _suppressableIntSet
            module.blackbird.ser.LongPropertyWriter _acc _suppressableLong _suppressableSet
            module.blackbird.ser.ObjectPropertyWriter _acc
            module.blackbird.ser.OptimizedBeanPropertyWriter _fastName broken fallbackWriter
            module.blackbird.ser.StringPropertyWriter _acc
            org.openapitools.jackson.nullable.JsonNullableJackson3BeanPropertyWriter
            org.openapitools.jackson.nullable.JsonNullableJackson3Deserializer isStandardDeserializer isStringLike
                mapBlankStringToNull
            org.openapitools.jackson.nullable.JsonNullableJackson3Serializer
            """;

    private KnownClasses() {}
}
